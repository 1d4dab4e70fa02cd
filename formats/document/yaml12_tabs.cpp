#include <algorithm>

#include "formats/document/yaml12.hpp"

namespace pinproof {
namespace {

/// Follows the block structure line by line, just enough to distinguish a tab between tokens from a tab inside a value.
/// libyaml still validates the result.
class TabRewriter {
 public:
  explicit TabRewriter(std::string_view yaml) : rest_(yaml) { result_.reserve(yaml.size()); }

  std::string rewrite() && {
    while (!rest_.empty()) {
      const auto line = next_line();
      const auto start = skip_space(line, 0);
      if (ends_at(line, start)) {
        const bool has_tab = line.substr(0, start).find('\t') != npos;
        copy_line(has_tab ? std::min(start, line.find('\n')) : 0);
      } else if (value_started_ && indentation(line) > parent_) {
        copy_line();
      } else {
        rewrite_entry(line);
      }
    }
    return std::move(result_);
  }

 private:
  static constexpr auto npos = std::string_view::npos;
  static constexpr std::string_view space = " \t\r\n";

  static std::size_t indentation(std::string_view line) { return std::min(line.find_first_not_of(' '), line.size()); }
  static std::size_t skip_space(std::string_view line, std::size_t at) {
    return std::min(line.find_first_not_of(space, at), line.size());
  }
  static bool is_one_of(std::string_view line, std::size_t at, std::string_view characters) {
    return at < line.size() && characters.find(line[at]) != npos;
  }
  static bool is_space(std::string_view line, std::size_t at) {
    return at >= line.size() || is_one_of(line, at, space);
  }
  static bool is_blank(std::string_view line) { return skip_space(line, 0) == line.size(); }
  /// Whether nothing but a comment is left.
  static bool ends_at(std::string_view line, std::size_t at) { return at == line.size() || line[at] == '#'; }

  static std::size_t skip_anchor_and_tag(std::string_view line, std::size_t at) {
    while (is_one_of(line, at, "&!")) at = skip_space(line, line.find_first_of(space, at));
    return at;
  }

  /// Just past the quote that closes the one at `start`, or the end of the text.
  static std::size_t skip_quoted(std::string_view text, std::size_t start) {
    const char quote = text[start];
    for (auto at = start + 1; at < text.size(); ++at) {
      if (quote == '"' ? text[at] == '\\' : text.substr(at).starts_with("''")) {
        ++at;
      } else if (text[at] == quote) {
        return at + 1;
      }
    }
    return text.size();
  }

  /// The colon after the key that starts at `at`, if a key does.
  static std::size_t find_colon(std::string_view line, std::size_t at) {
    if (is_one_of(line, at, "\"'")) {
      at = skip_space(line, skip_quoted(line, at));
      return is_one_of(line, at, ":") ? at : npos;
    }
    if (is_one_of(line, at, "[{|>#")) return npos;
    for (; at < line.size() && !(is_space(line, at) && is_one_of(line, at + 1, "#")); ++at) {
      if (line[at] == ':' && is_space(line, at + 1)) return at;
    }
    return npos;
  }

  /// Includes the line break.
  static std::string_view first_line(std::string_view text) {
    return text.substr(0, std::min(text.find('\n'), text.size()) + 1);
  }
  std::string_view next_line() const { return first_line(rest_); }

  void copy(std::size_t size) {
    result_ += rest_.substr(0, size);
    rest_.remove_prefix(size);
  }
  void copy_line(std::size_t dropped = 0) {
    rest_.remove_prefix(std::min(dropped, next_line().size()));
    copy(next_line().size());
  }

  /// A line of dashes, a key and the start of a value, each of which may be absent.
  void rewrite_entry(std::string_view line) {
    // The start of the whitespace before the value. Only there may a tab replace a space.
    auto gap = indentation(line) > parent_ ? 0 : npos;
    auto at = skip_space(line, 0);
    if (line.starts_with("---") && is_space(line, 3)) {
      parent_ = 0;
      at = skip_space(line, 3);
    }
    for (; is_one_of(line, at, "-?:") && is_space(line, at + 1); at = skip_space(line, at + 1)) {
      parent_ = at;
      gap = at + 1;
    }
    if (const auto colon = find_colon(line, skip_anchor_and_tag(line, at)); colon != npos) {
      parent_ = at;
      gap = colon + 1;
      at = skip_space(line, gap);
    }
    at = skip_anchor_and_tag(line, at);
    for (std::size_t i = 0; i < at; ++i) result_ += i >= gap && line[i] == '\t' ? ' ' : line[i];
    rest_.remove_prefix(at);

    value_started_ = !ends_at(line, at);
    if (is_one_of(line, at, "|>")) return rewrite_block_scalar();
    if (is_one_of(line, at, "\"'")) copy(skip_quoted(rest_, 0));
    if (at < line.size()) copy_line();
  }

  /// The line that sets the indentation of a block scalar. Empty if the scalar is empty.
  std::string_view first_line_of_block() const {
    for (auto text = rest_.substr(next_line().size()); !text.empty();) {
      const auto line = first_line(text);
      const bool is_inside = indentation(line) > parent_;
      if (!is_blank(line)) return is_inside ? line : "";
      if (is_inside && is_one_of(line, indentation(line), "\t")) return line;
      text.remove_prefix(line.size());
    }
    return "";
  }

  /// libyaml cannot detect the indentation of a line that starts with a tab, so this adds an indentation indicator.
  void rewrite_block_scalar() {
    constexpr std::size_t max_stated = 9;
    const auto header = rest_.substr(0, rest_.find_first_of(space));
    const auto first = first_line_of_block();
    auto indent = first.empty() ? npos : indentation(first);
    std::size_t surplus = 0;
    copy(1);
    if (const auto digit = header.find_first_of("123456789"); digit != npos) {
      indent = parent_ + (header[digit] - '0');
    } else if (is_one_of(first, indent, "\t")) {
      const auto stated = std::min(indent - parent_, max_stated);
      surplus = indent - parent_ - stated;
      result_ += std::to_string(stated);
    }
    copy_line();

    while (!rest_.empty()) {
      const auto line = next_line();
      const auto spaces = indentation(line);
      if (spaces < indent && !is_blank(line)) {
        // This line is outside the scalar, and must stay so now that the scalar has moved left.
        if (surplus > 0 && spaces > parent_) rest_.remove_prefix(spaces - parent_ - 1);
        return;
      }
      copy_line(spaces >= indent ? surplus : line.find('\n'));
    }
  }

  std::string_view rest_;
  std::string result_;
  /// The column of the latest key or dash. Its value is on lines that are indented further.
  std::size_t parent_ = 0;
  bool value_started_ = false;
};

}  // namespace

std::string with_tabs_rewritten(std::string_view yaml) { return TabRewriter(yaml).rewrite(); }

}  // namespace pinproof
