#include "reports/writers/html/markup.hpp"

#include "formats/text/text.hpp"
#include "reports/printable.hpp"

namespace pinproof::reports {

Html::Html(std::string_view text) {
  for (const char c : printable(text)) {
    switch (c) {
      case '&': markup_ += "&amp;"; break;
      case '<': markup_ += "&lt;"; break;
      case '>': markup_ += "&gt;"; break;
      case '"': markup_ += "&quot;"; break;
      default: markup_ += c;
    }
  }
}

Html Html::verbatim(std::string_view markup) {
  Html html;
  html.markup_ = markup;
  return html;
}

Html Html::lines(std::string_view text) {
  Html html;
  while (!text.empty()) {
    const auto run = text.substr(0, text.find_first_of("\n\t"));
    html += run;
    html.markup_ += text.substr(run.size(), 1);
    text.remove_prefix(run.size() == text.size() ? run.size() : run.size() + 1);
  }
  return html;
}

Html& Html::operator+=(const Html& more) {
  markup_ += more.markup_;
  return *this;
}

Html tag(std::string_view name, const Html& content) { return tag(name, {}, content); }

Html tag(std::string_view name, std::initializer_list<Field> attributes, const Html& content) {
  const std::string element(name.substr(0, name.find('.')));
  auto markup = "<" + element;
  const auto add = [&](std::string_view key, const Html& value) {
    markup.append(" ").append(key).append("=\"").append(value.markup()) += '"';
  };
  if (element != name) add("class", replace_all(name.substr(element.size() + 1), ".", " "));
  for (const auto& attribute : attributes) add(attribute.name, attribute.value);
  return Html::verbatim(markup.append(">").append(content.markup()).append("</").append(element) += '>');
}

Html section(std::string_view id, std::string_view title, const Html& content) {
  if (content.empty()) return {};
  return tag("section", {{"id", std::string(id)}}, tag("h2", title) + content) + Html::verbatim("\n");
}

}  // namespace pinproof::reports
