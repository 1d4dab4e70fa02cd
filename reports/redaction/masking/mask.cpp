#include "reports/redaction/masking/mask.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "formats/text/text.hpp"
#include "reports/redaction/decodings.hpp"
#include "reports/redaction/masking/finders.hpp"

namespace pinproof::reports {
namespace {

/// A mask, an API key's variable, or a `{placeholder}` of a path.
bool stands_in_for_secret(std::string_view value) {
  const auto is_name = [](std::string_view name) {
    return std::ranges::all_of(name, [](char c) { return is_letter_or_digit(c) || c == '_'; });
  };
  if (value.ends_with("…")) value.remove_suffix(std::string_view("…").size());
  if (hidden.starts_with(value)) return true;
  // What the mock puts in place of an API key, and the invalid one that checks send.
  if (value == "REDACTED" || value == "pinproof-no-such-key") return true;
  if (value.starts_with('$')) value.remove_prefix(1);
  if (value.starts_with('{') && value.ends_with('}')) return is_name(value.substr(1, value.size() - 2));
  return value.starts_with("PINPROOF_") && is_name(value);
}

}  // namespace

void add_mask(std::string_view text, std::string_view value, Masks& masks) {
  for (const std::string_view scheme : {"Bearer ", "Basic "}) {
    if (value.starts_with(scheme)) value.remove_prefix(scheme.size());
  }
  if (stands_in_for_secret(value)) return;
  const auto begin = static_cast<std::size_t>(value.data() - text.data());
  masks.push_back({begin, begin + value.size(), std::string(value)});
}

Masks find_credentials_at_depth(std::string_view text, int depth) {
  constexpr int deepest_string = 8;
  Masks masks;
  if (depth < deepest_string && reads_as_json(text)) {
    find_in_json(text, depth, masks);
    return masks;
  }
  for (const auto& reading : decodings_of(text, LineBreaks::kept)) {
    Masks found;
    for (auto* find : {find_in_pairs, find_in_markup, find_by_form}) find(reading.text, found);
    for (auto& mask : found) {
      masks.push_back({reading.origin_of(mask.begin), reading.origin_of(mask.end), std::move(mask.credential)});
    }
  }
  return masks;
}

Masks find_credentials(std::string_view text) { return find_credentials_at_depth(text, 0); }

std::string apply_masks(std::string_view text, Masks masks) {
  std::ranges::stable_sort(
      masks, [](const Mask& a, const Mask& b) { return std::tie(a.begin, b.end) < std::tie(b.begin, a.end); });
  std::string masked;
  std::size_t at = 0;
  for (const auto& mask : masks) {
    if (mask.begin >= at) masked.append(text.substr(at, mask.begin - at)).append(mask.replacement);
    at = std::max(at, mask.end);
  }
  return masked.append(text.substr(at));
}

std::string mask_credentials(std::string_view text) { return apply_masks(text, find_credentials(text)); }

std::string mask_all_values(std::string_view body) {
  if (trim(body).empty()) return std::string(body);
  if (!reads_as_json(body)) return std::string(hidden);
  Masks masks;
  for (std::size_t at = 0; at < body.size();) at = mask_structure(body, at, "", masks);
  return apply_masks(body, std::move(masks));
}

}  // namespace pinproof::reports
