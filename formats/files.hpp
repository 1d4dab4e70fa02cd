#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace pinproof {

constexpr std::size_t max_file_size = std::size_t{128} << 20U;

/// The bytes of a file. Throws InputError, with the system's reason, if it cannot be read or is too large.
std::string read_file(const std::filesystem::path& path);
/// Writes the file whole or not at all, making its folder if need be. Throws InputError.
void write_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace pinproof
