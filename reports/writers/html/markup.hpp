#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include "formats/http/http.hpp"

namespace pinproof::reports {

/// A piece of a page. Any string that becomes one is escaped on the way, so text cannot turn into markup by mistake.
class Html {
 public:
  Html() = default;
  Html(std::string_view text);
  Html(const std::string& text) : Html(std::string_view(text)) {}
  Html(const char* text) : Html(std::string_view(text)) {}
  /// For markup of our own.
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
/// A part of the page under a heading. Nothing if it has no content.
Html section(std::string_view id, std::string_view title, const Html& content);

}  // namespace pinproof::reports
