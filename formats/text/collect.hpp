#pragma once

#include <functional>
#include <string>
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

}  // namespace pinproof
