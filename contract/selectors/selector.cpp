#include "contract/selectors/selector.hpp"

#include "formats/text/text.hpp"

namespace pinproof {

std::optional<VersionFormat> VersionFormat::parse(std::string_view text) {
  const auto names = placeholders_in(text);
  if (names.size() != 1 || (names[0] != "version" && names[0] != "major")) return std::nullopt;
  const auto placeholder = "{" + names[0] + "}";
  const auto at = text.find(placeholder);
  return VersionFormat{std::string(text.substr(0, at)), std::string(text.substr(at + placeholder.size())),
                       names[0] == "major"};
}

std::string VersionFormat::around(std::string_view value) const { return before + std::string(value) + after; }

std::string VersionFormat::value_of(const Version& version) const {
  return major_only ? version.text.substr(0, version.text.find('.')) : version.text;
}

std::optional<std::string_view> VersionFormat::within(std::string_view text) const {
  const auto framing = before.size() + after.size();
  if (text.size() < framing || !text.starts_with(before) || !text.ends_with(after)) return std::nullopt;
  return text.substr(before.size(), text.size() - framing);
}

std::optional<std::string> Selector::request_header() const {
  if (kind == Kind::header) return name;
  if (kind == Kind::media_type) return "Accept";
  return std::nullopt;
}

const std::vector<std::string>& selector_kind_names() {
  static const std::vector<std::string> names{"header", "query", "path", "media-type", "key", "default"};
  return names;
}

std::string_view name_of(Selector::Kind kind) { return selector_kind_names().at(static_cast<std::size_t>(kind)); }

}  // namespace pinproof
