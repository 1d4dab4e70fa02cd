#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace pinproof::mock {

// These only look random: the same seed gives the same text on every run and every machine.

/// 32 hexadecimal digits.
std::string hex_token(std::uint64_t seed);
std::string uuid_token(std::uint64_t seed);
std::uint64_t seed_of(std::string_view text);

}  // namespace pinproof::mock
