#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace pinproof::reports {

/// A text with some of its escapes decoded.
struct Decoding {
  std::string text;
  /// For each byte, and for the end, the offset in the original text. Empty if nothing was decoded.
  std::vector<std::size_t> origins;

  std::size_t origin_of(std::size_t offset) const { return origins.empty() ? offset : origins[offset]; }
};

enum class LineBreaks { dropped, kept };

/// The text itself, and each different text that results from decoding one or two layers of percent-encoding, backslash
/// escapes, HTML references or line wrapping.
std::vector<Decoding> decodings_of(std::string_view text, LineBreaks line_breaks = LineBreaks::dropped);

/// The text with one layer of backslash escapes decoded.
Decoding without_backslashes(std::string_view text);

}  // namespace pinproof::reports
