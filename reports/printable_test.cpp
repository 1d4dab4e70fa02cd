#include "reports/printable.hpp"

#include <string>

#include <gtest/gtest.h>

namespace pinproof::reports {
namespace {

TEST(Printable, LeavesTextAlone) { EXPECT_EQ(printable("café \\n <b> 日本 🙂"), "café \\n <b> 日本 🙂"); }

TEST(Printable, EscapesControlCharacters) {
  EXPECT_EQ(printable("\x1b[2J\a\r\n\t\x7f"), R"(\x1b[2J\x07\r\n\t\x7f)");
  EXPECT_EQ(printable(std::string("a\0b", 3)), R"(a\x00b)");
  EXPECT_EQ(printable("\u009b \u202e\u202c \u2028 \uffff"), R"(\u009b \u202e\u202c \u2028 \uffff)");
}

TEST(Printable, EscapesInvalidUtf8) { EXPECT_EQ(printable("\x9b \xc3 \xe2\x82"), R"(\x9b \xc3 \xe2\x82)"); }

}  // namespace
}  // namespace pinproof::reports
