#include <cstddef>
#include <cstdint>

#include "fuzz/fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  pinproof::fuzz::test_one({reinterpret_cast<const char*>(data), size});
  return 0;
}
