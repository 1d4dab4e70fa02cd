#include "inference/server/versions/scan.hpp"

#include <cstdlib>
#include <optional>

namespace pinproof::inference {
namespace {

/// Takes ever longer strides from a number that is served.
std::optional<std::int64_t> end_of_run(const IsServed& is_served, std::int64_t served, int direction) {
  constexpr std::int64_t longest_stride = 1024;
  for (std::int64_t stride = 4; stride <= longest_stride; stride *= 4) {
    const auto next = served + direction * stride;
    if (next < 0) return edge_between(is_served, served, -1);
    if (!is_served(next)) return edge_between(is_served, served, next);
    served = next;
  }
  return std::nullopt;
}

void walk(const IsServed& is_served, std::int64_t number, int direction, int gap, Scanned& scanned) {
  constexpr int long_run = 8;
  for (int misses = 0, run = 0; number >= 0 && misses < gap; number += direction) {
    const bool is_new = !scanned.served.contains(number);
    if (is_new && !is_served(number)) {
      ++misses;
      run = 0;
      continue;
    }
    scanned.served.insert(number);
    misses = 0;
    if (!is_new || ++run < long_run) continue;
    const auto end = end_of_run(is_served, number, direction);
    if (!end) {
      scanned.is_endless = true;
      return;
    }
    scanned.has_untried = scanned.has_untried || std::abs(*end - number) > 2;
    while (number != *end) scanned.served.insert(number += direction);
  }
}

}  // namespace

std::int64_t edge_between(const IsServed& is_served, std::int64_t served, std::int64_t unserved) {
  while (std::abs(unserved - served) > 1) {
    const auto middle = served + (unserved - served) / 2;
    (is_served(middle) ? served : unserved) = middle;
  }
  return served;
}

Scanned scan(const IsServed& is_served, const std::set<std::int64_t>& starts, int gap) {
  Scanned scanned;
  for (const auto start : starts) {
    for (const int direction : {1, -1}) {
      if (!scanned.is_endless) walk(is_served, start, direction, gap, scanned);
    }
  }
  if (!scanned.is_endless) return scanned;
  scanned.served = starts;
  std::erase_if(scanned.served, [&](std::int64_t start) { return !is_served(start); });
  return scanned;
}

}  // namespace pinproof::inference
