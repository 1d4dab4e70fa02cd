#pragma once

#include <algorithm>
#include <functional>
#include <iterator>
#include <string>
#include <unordered_set>
#include <vector>

namespace pinproof {

/// The results of a function, or the values of a member, for each element of the range, in order.
template <typename Range, typename Function>
auto collect(Range&& range, Function function) {
  std::vector<std::decay_t<decltype(std::invoke(function, *std::begin(range)))>> results;
  results.reserve(std::size(range));
  for (auto& element : range) results.push_back(std::invoke(function, element));
  return results;
}

/// The same as strings. By default, the `name` of each element.
template <typename Range, typename Function>
std::vector<std::string> names_of(const Range& range, Function function) {
  return collect(range, [&](const auto& element) { return std::string(std::invoke(function, element)); });
}
template <typename Range>
std::vector<std::string> names_of(const Range& range) {
  return names_of(range, [](const auto& element) { return element.name; });
}

/// The first element for which `projection` gives `wanted`, or null.
template <typename Range, typename Wanted, typename Projection>
auto* find_by(Range& range, const Wanted& wanted, Projection projection) {
  const auto found = std::ranges::find(range, wanted, projection);
  return found == std::ranges::end(range) ? nullptr : &*found;
}

/// Copies of the elements that meet the condition, in order.
template <typename Range, typename Condition>
auto filter(const Range& range, Condition condition) {
  std::vector<std::decay_t<decltype(*std::begin(range))>> kept;
  std::ranges::copy_if(range, std::back_inserter(kept), std::move(condition));
  return kept;
}

/// Keeps the first item of each name.
template <typename Item, typename Name = std::identity>
void remove_duplicates(std::vector<Item>& items, Name name_of_item = {}) {
  std::unordered_set<std::string> seen;
  std::vector<Item> firsts;
  for (auto& item : items) {
    if (seen.insert(std::invoke(name_of_item, item)).second) firsts.push_back(std::move(item));
  }
  items = std::move(firsts);
}

}  // namespace pinproof
