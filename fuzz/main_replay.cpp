// Replaces libFuzzer in an ordinary build: it runs a target once on each file that is named.

#include <exception>
#include <span>

#include "formats/text/files.hpp"
#include "fuzz/fuzz.hpp"

int main(int argc, char** argv) try {
  pinproof::fuzz::require(argc > 1, "there is an input to replay");
  for (const char* path : std::span(argv + 1, argv + argc)) {
    std::fprintf(stderr, "%s\n", path);
    pinproof::fuzz::test_one(pinproof::read_file(path));
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
