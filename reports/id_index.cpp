#include "reports/id_index.hpp"

#include <algorithm>
#include <array>

#include "formats/text/text.hpp"

namespace pinproof::reports {
namespace {

/// "a/GET-v1-drafts" gives "a/get-v1-drafts". Paths and field names are case-sensitive, so they do not change.
std::string with_lower_case_methods(std::string id) {
  constexpr std::array<std::string_view, 9> methods{"GET",    "HEAD",    "POST",  "PUT",  "PATCH",
                                                    "DELETE", "OPTIONS", "TRACE", "QUERY"};
  for (std::size_t start = 0; start < id.size();) {
    const auto length = std::min(id.find_first_of("/-", start), id.size()) - start;
    const auto word = std::string_view(id).substr(start, length);
    if (std::ranges::count(methods, word) > 0) id.replace(start, length, to_lower(word));
    start += length + 1;
  }
  return id;
}

}  // namespace

IdIndex::IdIndex(const std::vector<Result>& results) {
  for (std::size_t position = 0; position < results.size(); ++position) {
    const auto& id = results[position].id;
    variants_.emplace_back(id, position);
    if (auto lower = with_lower_case_methods(id); lower != id) variants_.emplace_back(std::move(lower), position);
  }
  std::ranges::sort(variants_);
}

std::vector<IdIndex::Match> IdIndex::find(std::string_view pattern) const {
  const auto start = pattern.substr(0, pattern.find_first_of("*?"));
  const auto may_match = [&](std::string_view id) { return start == pattern ? id == pattern : id.starts_with(start); };
  std::vector<Match> matches;
  for (auto next = std::ranges::partition_point(variants_, [&](const auto& one) { return one.first < start; });
       next != variants_.end() && may_match(next->first); ++next) {
    if (glob_matches(pattern, next->first)) matches.push_back({next->second, pattern == next->first});
  }
  return matches;
}

}  // namespace pinproof::reports
