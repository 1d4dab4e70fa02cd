#pragma once

#include <string>

#include "contract/version.hpp"
#include "formats/time.hpp"

namespace pinproof::harness {

/// Where versions are dates: the day alone of one that is written with a time, as tools that rewrite YAML leave it.
inline std::string without_time(const Scheme& scheme, const std::string& version) {
  constexpr std::size_t date_length = 10;
  const bool has_time = scheme.kind == Scheme::Kind::date && version.size() > date_length && parse_instant(version);
  return has_time ? version.substr(0, date_length) : version;
}

}  // namespace pinproof::harness
