#include "transport/http1/content_coding.hpp"

#include <gtest/gtest.h>

namespace pinproof::transport {
namespace {

using namespace std::string_literals;

/// "hi" in each coding.
const std::vector<Field> compressed_hi{
    {"gzip", "\x1F\x8B\x08\x00\x00\x00\x00\x00\x02\x03\xCB\xC8\x04\x00\xAC\x2A\x93\xD8\x02\x00\x00\x00"s},
    {"deflate", "\x78\x9C\xCB\xC8\x04\x00\x01\x3B\x00\xD2"s},
    {"br", "\x8B\x00\x80hi\x03"s}};

/// The body, or the status of the rejection.
std::string decompressed(std::string_view coding, std::string body) {
  const auto rejection = decompress(coding, body);
  return rejection ? std::to_string(rejection->status) : body;
}

TEST(ContentCoding, TakesOnlyAWholeStreamWithNothingAfterIt) {
  for (const auto& [coding, whole] : compressed_hi) {
    EXPECT_EQ(decompressed(coding, whole), "hi") << coding;
    EXPECT_EQ(decompressed(coding, whole + '\n'), "400") << coding;
    EXPECT_EQ(decompressed(coding, whole.substr(0, whole.size() - 1) + '\xFF'), "400") << coding;
    for (std::size_t size = 1; size < whole.size(); ++size) {
      EXPECT_EQ(decompressed(coding, whole.substr(0, size)), "400") << coding << " cut to " << size;
    }
  }
}

TEST(ContentCoding, OnlyGzipHasSeveralMembers) {
  for (const auto& [coding, whole] : compressed_hi) {
    EXPECT_EQ(decompressed(coding, whole + whole), coding == "gzip" ? "hihi" : "400");
    EXPECT_EQ(decompressed(coding, whole + whole.substr(0, whole.size() - 1)), "400") << coding;
  }
}

}  // namespace
}  // namespace pinproof::transport
