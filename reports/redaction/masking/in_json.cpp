#include <optional>
#include <utility>

#include "formats/text/text.hpp"
#include "reports/printable.hpp"
#include "reports/redaction/decodings.hpp"
#include "reports/redaction/masking/finders.hpp"
#include "reports/redaction/masking/names.hpp"

namespace pinproof::reports {
namespace {

/// Reads one value token by token, so that truncated JSON is masked too.
class JsonMasker {
 public:
  JsonMasker(std::string_view text, int depth, Masks& masks) : text_(text), depth_(depth), masks_(masks) {}

  /// Returns the offset after the value.
  std::size_t walk(std::size_t at, std::string_view name, bool masks_all) {
    scopes_ = {{.name = std::string(name), .masks_all = masks_all}};
    do {
      const auto token = token_at(text_, at);
      at = token.next;
      if (token.kind == Token::Kind::end) break;
      if (token.kind == Token::Kind::open) open(token);
      if (token.kind == Token::Kind::close && scopes_.size() > 1) close();
      if (token.is_scalar()) take_scalar(token);
    } while (scopes_.size() > 1);
    while (scopes_.size() > 1) close();
    return at;
  }

 private:
  /// An array or an object that is not closed yet.
  struct Scope {
    /// The name of the current member. The items of an array have the array's name.
    std::string name;
    bool masks_all = false;
    bool is_object = false;
    /// For {"name": "password", "value": "..."}, whose members come in either order.
    bool names_a_credential = false;
    std::optional<Token> value;
  };

  void open(const Token& token) {
    constexpr std::size_t longest_name = 100;
    const auto& outer = scopes_.back();
    const bool is_object = token.text == "{";
    scopes_.push_back({.name = is_object || outer.name.size() > longest_name ? "" : outer.name,
                       .masks_all = outer.masks_all || is_credential_name(outer.name),
                       .is_object = is_object});
  }

  void close() {
    const auto& scope = scopes_.back();
    if (scope.names_a_credential && scope.value) mask(*scope.value, true);
    scopes_.pop_back();
  }

  void take_scalar(const Token& token) {
    auto& scope = scopes_.back();
    const auto content = without_backslashes(token.text);
    const auto following = text_.find_first_not_of(white_space, token.next);
    if (scope.is_object && following != std::string_view::npos && text_[following] == ':') {
      scope.name = content.text;
      // A map of tokens may use the tokens as its keys.
      if (scope.masks_all && looks_generated(scope.name)) return mask(token, false);
      return look_inside(token, content);
    }
    const bool is_credential = is_credential_field(scope.name, content.text);
    if (is_credential || scope.masks_all) return mask(token, is_credential);
    if (equal_ignoring_case(scope.name, "value")) scope.value = token;
    if (equal_ignoring_case(scope.name, "name") || equal_ignoring_case(scope.name, "key")) {
      scope.names_a_credential = scope.names_a_credential || is_credential_name(content.text);
    }
    look_inside(token, content);
  }

  void mask(const Token& token, bool is_credential) {
    const bool is_word = token.kind == Token::Kind::word;
    if (is_word && is_bool_or_null(token.text)) return;
    if (!add_mask(text_, token.text, masks_)) return;
    auto& added = masks_.back();
    added.credential = is_credential ? without_backslashes(added.credential).text : "";
    if (is_word) added.replacement = '"' + added.replacement + '"';
  }

  /// A string may contain a URL, or a whole body of any format.
  void look_inside(const Token& token, const Decoding& content) {
    constexpr std::size_t shortest_pair = 5;
    if (token.kind != Token::Kind::string || content.text.size() < shortest_pair) return;
    for (auto& inner : find_credentials(content.text, depth_ + 1)) {
      masks_.push_back({token.begin + content.origin_of(inner.begin), token.begin + content.origin_of(inner.end),
                        std::move(inner.credential), escape_quotes(inner.replacement)});
    }
  }

  std::string_view text_;
  int depth_;
  Masks& masks_;
  std::vector<Scope> scopes_;
};

}  // namespace

bool looks_like_json(std::string_view text) {
  auto token = token_at(text, 0);
  if (token.kind != Token::Kind::open) return false;
  for (; token.kind != Token::Kind::end; token = token_at(text, token.next)) {
    if (token.kind == Token::Kind::string && text[token.begin - 1] != '"') return false;
    if (token.kind != Token::Kind::word || is_number(token.text) || is_bool_or_null(token.text)) continue;
    // Only the last word can be truncated.
    return token.next == text.size() && token.text.find_first_of("=<@%&") == std::string_view::npos;
  }
  return true;
}

void find_in_json(std::string_view text, int depth, Masks& masks) {
  JsonMasker masker(text, depth, masks);
  for (std::size_t at = 0; at < text.size();) at = masker.walk(at, "", false);
}

std::size_t mask_structure(std::string_view text, std::size_t at, std::string_view name, Masks& masks) {
  return JsonMasker(text, 0, masks).walk(at, name, true);
}

}  // namespace pinproof::reports
