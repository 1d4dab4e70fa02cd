#include "formats/http/path_template.hpp"

#include <fmt/core.h>

#include "formats/http/url.hpp"
#include "formats/text/collect.hpp"
#include "formats/text/text.hpp"

namespace pinproof {
namespace {

std::optional<std::string_view> segment_parameter(std::string_view segment) {
  if (segment.size() < 3 || segment.front() != '{' || segment.back() != '}') return std::nullopt;
  return segment.substr(1, segment.size() - 2);
}

/// Takes a slash, and the segment after it, off the front of the path.
std::string_view take_segment(std::string_view& path) {
  const auto segment = path.substr(1, path.find('/', 1) - 1);
  path.remove_prefix(segment.size() + 1);
  return segment;
}

std::string filled_segment(std::string_view segment, const std::vector<Field>& values) {
  constexpr std::string_view allowed_in_segment = "!$&'()*+,;=:@";
  const auto name = segment_parameter(segment);
  if (!name) return percent_encode(segment, allowed_in_segment);
  const auto value = find_value(values, *name);
  return value ? percent_encode(*value, ":@") : std::string(segment);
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
  std::vector<Field> values;
  std::string_view pattern = text;
  while (!pattern.empty() && path.starts_with('/')) {
    const auto wanted = take_segment(pattern);
    auto given = percent_decode(take_segment(path));
    const auto name = segment_parameter(wanted);
    if (name ? given.empty() : given != wanted) return std::nullopt;
    if (name) values.push_back({std::string(*name), std::move(given)});
  }
  if (!pattern.empty() || !path.empty()) return std::nullopt;
  return values;
}

std::string PathTemplate::fill(const std::vector<Field>& values) const {
  return join(collect(split(text, '/'), [&](auto segment) { return filled_segment(segment, values); }), "/");
}

std::string PathTemplate::unnamed() const {
  return fill_placeholders(text, [](std::string_view) { return std::optional<std::string>("{}"); });
}

std::vector<std::string> parameters_in_path(std::string_view path) {
  std::vector<std::string> names;
  const auto pieces = split(path, '{');
  for (const auto piece : std::span(pieces).subspan(1)) names.emplace_back(piece.substr(0, piece.find('}')));
  return names;
}

std::string canonical_path(std::string_view path) {
  std::string unnamed(path);
  for (const auto& name : parameters_in_path(path)) unnamed = replace_all(unnamed, fmt::format("{{{}}}", name), "{}");
  return join(collect(split(unnamed, '/'), [](auto segment) { return percent_encode(percent_decode(segment)); }), "/");
}

void PathTree::add(const PathTemplate& path) {
  std::size_t at = 0;
  for (const auto segment : split(path.text, '/')) {
    auto& next = segment_parameter(segment) ? branches_[at].parameter : branches_[at].literals[std::string(segment)];
    if (next == 0) next = branches_.size();
    at = next;
    if (at == branches_.size()) branches_.emplace_back();
  }
  branches_[at].templates.push_back(size_++);
}

std::vector<std::size_t> PathTree::find(std::string_view path) const {
  std::vector<std::size_t> found;
  collect(branches_.front(), split(path, '/'), found);
  return found;
}

void PathTree::collect(const Branch& branch, std::span<const std::string_view> segments,
                       std::vector<std::size_t>& found) const {
  if (segments.empty()) {
    found.insert(found.end(), branch.templates.begin(), branch.templates.end());
    return;
  }
  const auto literal = branch.literals.find(percent_decode(segments.front()));
  if (literal != branch.literals.end()) collect(branches_[literal->second], segments.subspan(1), found);
  if (branch.parameter != 0 && !segments.front().empty())
    collect(branches_[branch.parameter], segments.subspan(1), found);
}

}  // namespace pinproof
