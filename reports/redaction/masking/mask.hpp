#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace pinproof::reports {

/// What stands in place of a masked value.
constexpr std::string_view hidden = "(hidden)";

/// Masks the values of credential-like fields and URL parameters in a body, a URL or a header's value. The format is
/// found from the text, which may be cut short. All else stays byte for byte, and JSON stays JSON with the same lists
/// and objects, though a masked number becomes a string. Masking again changes nothing.
std::string mask_credentials(std::string_view text);

/// Masks every string and number of a JSON body, and the whole of any other body.
std::string mask_all_values(std::string_view body);

/// A part of a text that is to be masked.
struct Mask {
  std::size_t begin = 0;
  std::size_t end = 0;
  /// The credential without its escapes. Empty for a value that is masked only because of what it is nested in.
  std::string credential;
  std::string replacement{hidden};
};
using Masks = std::vector<Mask>;

/// The two halves of `mask_credentials`, for a caller that adds masks of its own. Masks may overlap.
Masks find_credentials(std::string_view text);
std::string apply_masks(std::string_view text, Masks masks);

}  // namespace pinproof::reports
