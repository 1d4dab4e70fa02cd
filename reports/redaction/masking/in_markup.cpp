#include <algorithm>
#include <optional>

#include "formats/text/text.hpp"
#include "reports/redaction/masking/finders.hpp"
#include "reports/redaction/masking/names.hpp"

namespace pinproof::reports {
namespace {

/// A start tag, which may be truncated.
struct StartTag {
  std::string_view name;
  /// An attribute marks the element as a credential, as in <input name="password">.
  bool is_labelled = false;
  std::optional<std::string_view> value;
  std::size_t end = 0;
  bool is_empty = false;
};

StartTag read_start_tag(std::string_view text, std::size_t at) {
  const auto take_until = [&](std::string_view stops) {
    const auto begin = at;
    at = std::min(text.find_first_of(stops, at), text.size());
    return text.substr(begin, at - begin);
  };
  StartTag tag{.name = take_until(" \t\r\n/<>")};
  while (at < text.size() && !is_one_of(text[at], "<>")) {
    const auto attribute = to_lower(trim(take_until("=<>")));
    if (at + 1 >= text.size() || text[at] != '=') break;
    const bool is_quoted = is_one_of(text[++at], "\"'");
    const auto value = is_quoted ? take_until(text.substr(at++, 1)) : take_until(" \t\r\n>");
    if (is_quoted && at < text.size()) ++at;
    const auto name = std::string_view(attribute).substr(attribute.find_last_of(white_space) + 1);
    if (name == "value" || name == "content") tag.value = value;
    if (name == "name" || name == "key" || name == "id" || name == "type") tag.is_labelled |= is_credential_name(value);
  }
  at = std::min(at, text.size());
  tag.is_empty = text[at - 1] == '/';
  tag.end = text.substr(at).starts_with('>') ? at + 1 : at;
  return tag;
}

/// Masks the text between the tags of `content`.
void mask_text_nodes(std::string_view text, std::string_view content, Masks& masks) {
  constexpr std::string_view cdata = "<![CDATA[";
  const bool has_children = content.find('<') != std::string_view::npos && !trim(content).starts_with(cdata);
  while (!content.empty()) {
    const bool is_cdata = content.starts_with(cdata);
    const bool is_tag = !is_cdata && content.starts_with('<');
    if (is_cdata) content.remove_prefix(cdata.size());
    const std::string_view stop = is_cdata ? "]]>" : is_tag ? ">" : "<";
    const auto node = content.substr(0, content.find(stop));
    const auto value = trim(node);
    const bool is_masked = !is_tag && !is_bool_or_null(value) && add_mask(text, value, masks);
    if (is_masked && has_children) masks.back().credential.clear();
    content.remove_prefix(std::min(content.size(), node.size() + (stop == "<" ? 0 : stop.size())));
  }
}

std::string_view content_of(std::string_view text, const StartTag& tag) {
  constexpr std::size_t longest_element = 16'384;
  const auto rest = text.substr(tag.end, longest_element);
  if (const auto end = rest.find("</" + std::string(tag.name) + ">"); end != std::string_view::npos) {
    return rest.substr(0, end);
  }
  // Without an end tag, the element is truncated, or is a placeholder in a sentence: "send Bearer <token>".
  const bool is_truncated = trim(rest).starts_with('<') || (!rest.empty() && is_letter_or_digit(rest.front()));
  return is_truncated ? rest : rest.substr(0, 0);
}

}  // namespace

void find_in_markup(std::string_view text, Masks& masks) {
  for (auto at = text.find('<'); at != std::string_view::npos; at = text.find('<', at)) {
    ++at;
    if (at == text.size() || !is_letter(text[at])) continue;
    const auto tag = read_start_tag(text, at);
    at = tag.end;
    // A Link header has a URL between the brackets, and an HTML <input> has no content.
    const bool may_have_content = !tag.is_empty && !tag.name.ends_with(':') &&
                                  !equal_ignoring_case(tag.name, "input") && !equal_ignoring_case(tag.name, "meta");
    const bool is_credential = is_credential_name(tag.name);
    if (tag.value && (is_credential || tag.is_labelled)) {
      if (!is_bool_or_null(*tag.value)) add_mask(text, *tag.value, masks);
    } else if (may_have_content && (is_credential || tag.is_labelled)) {
      const auto content = content_of(text, tag);
      const bool is_plain = content.find('<') == std::string_view::npos;
      if (is_credential && is_plain && !is_credential_field(tag.name, trim(content))) continue;
      mask_text_nodes(text, content, masks);
      at += content.size();
    }
  }
}

}  // namespace pinproof::reports
