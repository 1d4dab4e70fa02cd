#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include "formats/http/http.hpp"

namespace pinproof::reports {

/// A piece of a page. Converting a string to Html escapes it, so text cannot become markup by mistake.
class Html {
 public:
  Html() = default;
  Html(std::string_view text);
  Html(const std::string& text) : Html(std::string_view(text)) {}
  Html(const char* text) : Html(std::string_view(text)) {}
  /// Does not escape. Only for trusted markup.
  static Html verbatim(std::string_view markup);
  /// Keeps line breaks and tabs, for a <pre>.
  static Html lines(std::string_view text);

  Html& operator+=(const Html& more);
  friend Html operator+(Html start, const Html& more) {
    start += more;
    return start;
  }

  bool empty() const { return markup_.empty(); }
  const std::string& markup() const { return markup_; }

 private:
  std::string markup_;
};

/// An element. `name` may be followed by classes, as in "span.mark.pass".
Html tag(std::string_view name, const Html& content = {});
Html tag(std::string_view name, std::initializer_list<Field> attributes, const Html& content);
/// A part of the page under a heading. Empty if there is no content.
Html section(std::string_view id, std::string_view title, const Html& content);

}  // namespace pinproof::reports
