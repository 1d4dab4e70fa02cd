#include "contract/route.hpp"

#include <algorithm>

#include "formats/text.hpp"
#include "formats/url.hpp"

namespace pinproof {
namespace {

std::optional<std::string_view> segment_parameter(std::string_view segment) {
  if (segment.size() < 3 || segment.front() != '{' || segment.back() != '}') return std::nullopt;
  return segment.substr(1, segment.size() - 2);
}

std::string filled_segment(std::string_view segment, const std::vector<Field>& values) {
  constexpr std::string_view allowed_in_segment = "!$&'()*+,;=:@";
  const auto name = segment_parameter(segment);
  if (!name) return percent_encode(segment, allowed_in_segment);
  const auto value = std::ranges::find(values, *name, &Field::name);
  return value == values.end() ? std::string(segment) : percent_encode(value->value, ":@");
}

}  // namespace

std::vector<std::string> PathTemplate::parameters() const {
  std::vector<std::string> names;
  for (const auto segment : split(text, '/')) {
    if (const auto name = segment_parameter(segment)) names.emplace_back(*name);
  }
  return names;
}

std::optional<std::vector<Field>> PathTemplate::match(std::string_view path) const {
  if (std::ranges::count(text, '/') != std::ranges::count(path, '/')) return std::nullopt;
  const auto wanted = split(text, '/');
  const auto given = split(path, '/');
  std::vector<Field> values;
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    auto segment = percent_decode(given[i]);
    const auto name = segment_parameter(wanted[i]);
    if (name ? segment.empty() : segment != wanted[i]) return std::nullopt;
    if (name) values.push_back({std::string(*name), std::move(segment)});
  }
  return values;
}

std::string PathTemplate::fill(const std::vector<Field>& values) const {
  std::vector<std::string> segments;
  for (const auto segment : split(text, '/')) segments.push_back(filled_segment(segment, values));
  return join(segments, "/");
}

}  // namespace pinproof
