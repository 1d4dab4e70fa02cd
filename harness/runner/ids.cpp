#include "harness/runner/ids.hpp"

#include <algorithm>
#include <cstdint>

#include "formats/text/text.hpp"

namespace pinproof::harness {

std::string id_segment(std::string_view label) {
  std::string segment;
  for (const char c : label) {
    const bool is_kept = static_cast<unsigned char>(c) >= 0x80 || is_letter_or_digit(c) || is_one_of(c, "._");
    if (is_kept || (!segment.empty() && segment.back() != '-')) segment += is_kept ? c : '-';
  }
  if (segment.ends_with('-')) segment.pop_back();
  return segment.empty() ? "_" : segment;
}

std::string UniqueIds::claim(std::string id) {
  if (const int use = ++uses_[id]; use > 1) id.append("~").append(std::to_string(use));
  return id;
}

bool selects(const std::string& glob, std::string_view id) {
  return glob_matches(glob, id) || glob_matches(glob + (glob.ends_with('/') ? "*" : "/*"), id);
}

bool any_selects(const std::vector<std::string>& globs, std::string_view id) {
  return std::ranges::any_of(globs, [&](const std::string& glob) { return selects(glob, id); });
}

bool is_in_shard(const Selection& selection, std::string_view id) {
  std::uint32_t hash = 2166136261U;
  for (const char c : id) hash = (hash ^ static_cast<unsigned char>(c)) * 16777619U;
  return static_cast<int>((hash >> 8U) % static_cast<std::uint32_t>(selection.shards)) == selection.shard - 1;
}

}  // namespace pinproof::harness
