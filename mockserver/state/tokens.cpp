#include "mockserver/state/tokens.hpp"

#include <fmt/compile.h>

namespace pinproof::mock {
namespace {

/// SplitMix64's finaliser, which gives each input a different output.
std::uint64_t scrambled(std::uint64_t number) {
  number += 0x9e3779b97f4a7c15U;
  number = (number ^ (number >> 30U)) * 0xbf58476d1ce4e5b9U;
  number = (number ^ (number >> 27U)) * 0x94d049bb133111ebU;
  return number ^ (number >> 31U);
}

}  // namespace

std::string hex_token(std::uint64_t seed) {
  return fmt::format(FMT_COMPILE("{:016x}{:016x}"), scrambled(seed), scrambled(~seed));
}

std::string uuid_token(std::uint64_t seed) {
  // The version and the variant take two of the UUID's 32 digits.
  const auto digits = hex_token(seed);
  std::string token = "xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx";
  auto next = digits.begin();
  for (char& place : token) {
    if (place == 'x') place = *next++;
  }
  return token;
}

std::uint64_t seed_of(std::string_view text) {
  std::uint64_t seed = 0;
  for (const unsigned char byte : text) seed = scrambled(seed ^ byte);
  return seed;
}

}  // namespace pinproof::mock
