#include <algorithm>

#include "formats/text/text.hpp"
#include "reports/redaction/masking/finders.hpp"
#include "reports/redaction/masking/names.hpp"

namespace pinproof::reports {
namespace {

bool is_name_character(char c) { return is_letter_or_digit(c) || is_one_of(c, "_-.[]"); }

/// A word such as "expired" or "read_all". After a colon, it is probably part of a sentence or an OAuth scope.
bool is_ordinary_word(std::string_view word) {
  return word.empty() || (is_letter(word.front()) &&
                          word.find_first_not_of("abcdefghijklmnopqrstuvwxyz_-", 1) == std::string_view::npos);
}

class PairMasker {
 public:
  PairMasker(std::string_view text, Masks& masks)
      : text_(text), masks_(masks), has_lines_(text.find('\n') != std::string_view::npos) {}

  void run() {
    for (auto at = text_.find_first_of("=:"); at != std::string_view::npos; at = text_.find_first_of("=:", at)) {
      at = std::max(at + 1, take_pair(at));
    }
  }

 private:
  struct Name {
    std::string_view text;
    bool is_quoted = false;
    bool starts_line = false;
    /// The character before the name, or a line break at the start of the text.
    char preceded_by = '\n';
  };

  char character(std::size_t at) const { return at < text_.size() ? text_[at] : '\n'; }

  Name name_before(std::size_t sign) const {
    auto end = sign;
    while (end > 0 && text_[end - 1] == ' ') --end;
    const bool is_quoted = end > 0 && is_one_of(text_[end - 1], "\"'");
    if (is_quoted) --end;
    auto begin = end;
    while (begin > 0 && (is_name_character(text_[begin - 1]) || (is_quoted && text_[begin - 1] == ' '))) --begin;
    auto margin = begin;
    while (margin > 0 && is_one_of(text_[margin - 1], " \t-")) --margin;
    return {text_.substr(begin, end - begin), is_quoted, margin == 0 || text_[margin - 1] == '\n',
            begin > 0 ? text_[begin - 1] : '\n'};
  }

  /// Whether a comma or a semicolon here comes before the next pair, and so is not part of a value.
  bool separates_pairs(std::size_t at) const {
    auto end = at + 1;
    while (is_name_character(character(end))) ++end;
    return end == at + 1 || is_one_of(character(end), "=:");
  }

  std::string_view unquoted_value(std::size_t begin, bool is_in_url) const {
    if (text_.substr(begin).starts_with(hidden)) return text_.substr(begin, hidden.size());
    auto end = begin;
    for (; end < text_.size(); ++end) {
      const char c = text_[end];
      if (is_one_of(c, " \t\r\n&\"<>\\") || (c == '#' && is_in_url)) break;
      if ((c == '\'' && !is_letter_or_digit(character(end + 1))) || (is_one_of(c, ",;") && separates_pairs(end))) break;
    }
    while (end > begin && is_one_of(text_[end - 1], ".:)]}")) --end;
    return text_.substr(begin, end - begin);
  }

  std::string_view rest_of_line(std::size_t begin) const {
    return text_.substr(begin, text_.find_first_of("\r\n", begin) - begin);
  }

  std::size_t mask(std::string_view value) {
    add_mask(text_, value, masks_);
    return static_cast<std::size_t>(value.data() - text_.data()) + value.size();
  }

  /// Returns the offset from which to continue, or 0 if nothing was masked.
  std::size_t take_pair(std::size_t sign) {
    const auto name = name_before(sign);
    if (name.text.empty()) return 0;
    const bool is_colon = text_[sign] == ':';
    auto begin = sign + (text_.substr(sign, 2) == "=>" ? 2 : 1);
    if (name.text == "name" && !is_colon) return take_form_part(begin);
    if (!may_be_credential_name(name.text)) return 0;
    // In `token= next`, the value is empty.
    if (is_colon || name.is_quoted || text_[sign - 1] == ' ') {
      begin = std::min(text_.find_first_not_of(name.is_quoted ? white_space : " \t", begin), text_.size());
    }
    if (is_one_of(character(begin), "\"'")) return take_quoted(name, begin);
    if (is_one_of(character(begin), "{[")) return take_structure(name, begin);
    if (is_colon && !name.is_quoted) return take_after_colon(name, begin);
    const auto value = unquoted_value(begin, is_one_of(name.preceded_by, "?&"));
    const auto is_credential = name.is_quoted ? is_credential_field : is_credential_parameter;
    if (is_credential(name.text, value)) return mask(value);
    // A value may have pairs of its own, but `key=key=key=...` must not take quadratic time.
    constexpr std::size_t longest_searched = 2048;
    return value.size() > longest_searched ? begin + value.size() : 0;
  }

  std::size_t take_quoted(const Name& name, std::size_t begin) {
    // In href="/?token=", the quote ends the URL.
    if (is_one_of(name.preceded_by, "?&")) return 0;
    const auto value = token_at(text_, begin).text;
    return is_credential_field(name.text, value) ? mask(value) : 0;
  }

  std::size_t take_structure(const Name& name, std::size_t begin) {
    if (!is_credential_name(name.text)) return 0;
    const auto inner = token_at(text_, begin + 1);
    const auto after = token_at(text_, inner.next);
    if (inner.kind == Token::Kind::word && after.kind == Token::Kind::close) {
      return mask(text_.substr(begin, after.next - begin));
    }
    return mask_structure(text_, begin, name.text, masks_);
  }

  /// A header or a line of YAML has this form, but so has "invalid token: expired".
  std::size_t take_after_colon(const Name& name, std::size_t begin) {
    // The end of a path, a part of a URN, or the user of a URL.
    if (is_one_of(name.preceded_by, "/:")) return 0;
    const bool is_spaced = text_[begin - 1] != ':';
    auto value = unquoted_value(begin, false);
    const bool has_scheme = is_ordinary_word(value) && to_lower(name.text).ends_with("authorization") &&
                            character(begin + value.size()) == ' ';
    if (has_scheme) value = unquoted_value(begin + value.size() + 1, false);
    const bool fills_line = name.starts_line && is_spaced && (has_lines_ || begin + value.size() == text_.size());
    if (fills_line) value = rest_of_line(begin);
    return (fills_line || !is_ordinary_word(value)) && is_credential_field(name.text, value) ? mask(value) : 0;
  }

  /// A part of multipart/form-data.
  std::size_t take_form_part(std::size_t begin) {
    constexpr std::size_t longest_part_head = 300;
    if (character(begin) != '"' || !text_.substr(0, begin).ends_with("form-data; name=")) return 0;
    const auto head = text_.substr(begin, longest_part_head);
    const auto gap = head.find("\r\n\r\n");
    if (gap == std::string_view::npos || !is_credential_name(token_at(head, 0).text)) return 0;
    const auto content = text_.substr(begin + gap + 4);
    return mask(content.substr(0, content.find("\r\n--")));
  }

  std::string_view text_;
  Masks& masks_;
  bool has_lines_;
};

}  // namespace

void find_in_pairs(std::string_view text, Masks& masks) { PairMasker(text, masks).run(); }

}  // namespace pinproof::reports
