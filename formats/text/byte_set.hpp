#pragma once

#include <algorithm>
#include <array>
#include <string_view>

namespace pinproof {

/// A table of bytes, for text that every request passes through. `find_first_not_of` calls memchr for each byte.
class ByteSet {
 public:
  constexpr explicit ByteSet(std::string_view members) {
    for (const char member : members) table_[static_cast<unsigned char>(member)] = true;
  }

  constexpr bool has(char byte) const { return table_[static_cast<unsigned char>(byte)]; }
  bool has_all_of(std::string_view text) const {
    return std::all_of(text.begin(), text.end(), [this](char byte) { return has(byte); });
  }

 private:
  std::array<bool, 256> table_{};
};

}  // namespace pinproof
