#pragma once

#include <functional>
#include <vector>

namespace pinproof::harness {

/// The results of a function, or the values of a member, for each element of the range, in order.
template <typename Range, typename Function>
auto collect(Range&& range, Function function) {
  std::vector<std::decay_t<decltype(std::invoke(function, *std::begin(range)))>> results;
  results.reserve(std::size(range));
  for (auto& element : range) results.push_back(std::invoke(function, element));
  return results;
}

}  // namespace pinproof::harness
