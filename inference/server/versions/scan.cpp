#include "inference/server/versions/scan.hpp"

#include <cstdlib>
#include <optional>

namespace pinproof::inference {
namespace {

/// Moves away from a served number in growing steps. Nothing if no end is found.
std::optional<std::int64_t> end_of_run(const IsServed& is_served, std::int64_t served, int direction) {
  constexpr std::int64_t longest_stride = 1024;
  for (std::int64_t stride = 4; stride <= longest_stride; stride *= 4) {
    const auto next = served + direction * stride;
    if (next < 0) return last_served_between(is_served, served, -1);
    if (!is_served(next)) return last_served_between(is_served, served, next);
    served = next;
  }
  return std::nullopt;
}

void walk(const IsServed& is_served, std::int64_t number, int direction, int gap, ScanResult& result) {
  constexpr int long_run = 8;
  for (int misses = 0, run = 0; number >= 0 && misses < gap; number += direction) {
    const bool is_new = !result.served.contains(number);
    if (is_new && !is_served(number)) {
      ++misses;
      run = 0;
      continue;
    }
    result.served.insert(number);
    misses = 0;
    if (!is_new || ++run < long_run) continue;
    const auto end = end_of_run(is_served, number, direction);
    if (!end) {
      result.is_endless = true;
      return;
    }
    result.has_untried = result.has_untried || std::abs(*end - number) > 2;
    while (number != *end) result.served.insert(number += direction);
  }
}

}  // namespace

std::int64_t last_served_between(const IsServed& is_served, std::int64_t served, std::int64_t unserved) {
  while (std::abs(unserved - served) > 1) {
    const auto middle = served + (unserved - served) / 2;
    (is_served(middle) ? served : unserved) = middle;
  }
  return served;
}

ScanResult scan(const IsServed& is_served, const std::set<std::int64_t>& starts, int gap) {
  ScanResult result;
  for (const auto start : starts) {
    for (const int direction : {1, -1}) {
      if (!result.is_endless) walk(is_served, start, direction, gap, result);
    }
  }
  if (!result.is_endless) return result;
  result.served = starts;
  std::erase_if(result.served, [&](std::int64_t start) { return !is_served(start); });
  return result;
}

}  // namespace pinproof::inference
