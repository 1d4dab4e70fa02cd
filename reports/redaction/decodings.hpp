#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace pinproof::reports {

/// A text with some of its escapes undone.
struct Decoding {
  std::string text;
  /// For each byte, and for the end, where it began in the original. Empty for the original itself.
  std::vector<std::size_t> origins;

  std::size_t origin_of(std::size_t offset) const { return origins.empty() ? offset : origins[offset]; }
};

enum class LineBreaks { dropped, kept };

/// The text itself, and each different text that comes of undoing one or two layers of percent-encoding, backslash
/// escapes, HTML references or line wrapping.
std::vector<Decoding> decodings_of(std::string_view text, LineBreaks line_breaks = LineBreaks::dropped);

/// The text with one layer of backslash escapes undone.
Decoding without_backslashes(std::string_view text);

}  // namespace pinproof::reports
