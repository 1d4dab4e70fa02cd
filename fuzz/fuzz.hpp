#pragma once

#include <cstdio>
#include <cstdlib>
#include <string_view>

namespace pinproof::fuzz {

/// Each target defines this, to hold its parser to properties that are true of any bytes whatever.
void test_one(std::string_view input);

/// Aborts, which is how libFuzzer knows to save the input.
inline void require(bool holds, const char* property) {
  if (holds) return;
  std::fprintf(stderr, "broken property: %s\n", property);
  std::abort();
}

}  // namespace pinproof::fuzz
