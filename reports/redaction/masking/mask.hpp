#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace pinproof::reports {

/// The text that replaces a masked value.
constexpr std::string_view hidden = "(hidden)";

/// A part of a text to replace: one of the user's secrets, or a value that looks like a credential.
struct Mask {
  std::size_t begin = 0;
  std::size_t end = 0;
  /// The unescaped credential. Empty for a user's secret, and for a value that is only nested in a credential field.
  std::string credential;
  std::string replacement{hidden};
};
/// Masks may overlap.
using Masks = std::vector<Mask>;

/// A part of a text: either unchanged, or the replacement from a mask.
struct Piece {
  std::string text;
  bool is_replacement = false;
};

/// By start offset. Among masks that start together the longest is first: one secret may be the prefix of another.
void sort_masks(Masks& masks);
/// Overlapping masks become one piece, with the replacement of the mask that starts first.
std::vector<Piece> split_at_masks(std::string_view text, Masks masks);
std::string apply_masks(std::string_view text, Masks masks);

/// Masks the values of credential-like fields and URL parameters in a body, a URL or a header's value. The format is
/// detected from the text, which may be truncated. All other bytes are unchanged. JSON stays valid and has the same
/// structure, but a masked number becomes a string. Masking a second time changes nothing.
std::string mask_credentials(std::string_view text);

/// Masks every string and number of a JSON body, and the whole of any other body.
std::string mask_all_values(std::string_view body);

}  // namespace pinproof::reports
