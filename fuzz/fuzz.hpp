#pragma once

#include <cstdio>
#include <cstdlib>
#include <string_view>

namespace pinproof::fuzz {

/// Each fuzz target defines this function, which checks properties that must be true for any input.
void test_one(std::string_view input);

/// Aborts, which is how libFuzzer knows to save the input.
inline void require(bool holds, const char* property) {
  if (holds) return;
  std::fprintf(stderr, "failed property: %s\n", property);
  std::abort();
}

}  // namespace pinproof::fuzz
