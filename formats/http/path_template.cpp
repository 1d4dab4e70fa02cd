#include "formats/http/path_template.hpp"

#include <fmt/format.h>

#include "formats/http/url.hpp"
#include "formats/text/collect.hpp"
#include "formats/text/text.hpp"

namespace pinproof {
namespace {

/// A segment as text, then a parameter, then text, and so on. There is one text more than there are names.
struct SegmentParts {
  std::vector<std::string_view> texts;
  std::vector<std::string_view> names;
};

SegmentParts parts_of_segment(std::string_view segment) {
  SegmentParts parts;
  for (auto open = segment.find('{'); open != std::string_view::npos; open = segment.find('{')) {
    const auto close = segment.find('}', open);
    if (close == std::string_view::npos) break;
    parts.texts.push_back(segment.substr(0, open));
    parts.names.push_back(segment.substr(open + 1, close - open - 1));
    segment.remove_prefix(close + 1);
  }
  parts.texts.push_back(segment);
  return parts;
}

/// Appends the values of the parameters. A value is never empty, and ends where the text after it first appears.
bool match_segment(std::string_view wanted, std::string_view given, std::vector<Field>& values) {
  if (wanted.find('{') == std::string_view::npos) return given == wanted;
  // Nearly every parameter is a whole segment.
  if (wanted.starts_with('{') && wanted.find('}') == wanted.size() - 1) {
    values.push_back({std::string(wanted.substr(1, wanted.size() - 2)), std::string(given)});
    return !given.empty();
  }
  const auto [texts, names] = parts_of_segment(wanted);
  if (names.empty()) return given == wanted;
  if (!skip_prefix(given, texts.front()) || !given.ends_with(texts.back())) return false;
  given.remove_suffix(texts.back().size());
  for (std::size_t i = 0; i < names.size(); ++i) {
    const auto end = i + 1 == names.size() ? given.size() : given.find(texts[i + 1], 1);
    if (end == 0 || end == std::string_view::npos) return false;
    values.push_back({std::string(names[i]), std::string(given.substr(0, end))});
    given.remove_prefix(std::min(end + texts[i + 1].size(), given.size()));
  }
  return true;
}

/// Takes a slash, and the segment after it, off the front of the path.
std::string_view take_segment(std::string_view& path) {
  const auto segment = path.substr(1, path.find('/', 1) - 1);
  path.remove_prefix(segment.size() + 1);
  return segment;
}

std::string filled_segment(std::string_view segment, const std::vector<Field>& values, std::string_view keep) {
  constexpr std::string_view allowed_in_segment = "!$&'()*+,;=:@";
  const auto [texts, names] = parts_of_segment(segment);
  auto filled = percent_encode(texts.front(), allowed_in_segment);
  for (std::size_t i = 0; i < names.size(); ++i) {
    const auto value = find_value(values, names[i]);
    filled += value ? percent_encode(*value, keep) : fmt::format("{{{}}}", names[i]);
    filled += percent_encode(texts[i + 1], allowed_in_segment);
  }
  return filled;
}

}  // namespace

std::vector<std::string> PathTemplate::parameters() const {
  std::vector<std::string> names;
  for (const auto segment : split(text, '/')) {
    if (segment.find('{') == std::string_view::npos) continue;
    const auto parts = parts_of_segment(segment);
    names.insert(names.end(), parts.names.begin(), parts.names.end());
  }
  return names;
}

std::optional<std::vector<Field>> PathTemplate::match(std::string_view path) const {
  std::vector<Field> values;
  std::string_view pattern = text;
  while (!pattern.empty() && path.starts_with('/')) {
    const auto wanted = take_segment(pattern);
    if (!match_segment(wanted, percent_decode(take_segment(path)), values)) return std::nullopt;
  }
  if (!pattern.empty() || !path.empty()) return std::nullopt;
  return values;
}

std::string PathTemplate::fill(const std::vector<Field>& values, std::string_view keep) const {
  return join(collect(split(text, '/'), [&](auto segment) { return filled_segment(segment, values, keep); }), "/");
}

std::string PathTemplate::unnamed() const {
  return fill_placeholders(text, [](std::string_view) { return std::optional<std::string>("{}"); });
}

std::size_t length_of_segments(std::string_view path, std::size_t count) {
  path = path.substr(0, path.find('?'));
  std::size_t end = 0;
  for (; count > 0 && end < path.size(); --count) end = std::min(path.find('/', end + 1), path.size());
  return end;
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

std::size_t& PathTree::next_after(Branch& branch, std::string_view segment) {
  const auto unnamed = PathTemplate{std::string(segment)}.unnamed();
  if (unnamed == "{}") return branch.parameter;
  if (unnamed == segment) return branch.literals[unnamed];
  const auto place = std::ranges::find_if(
      branch.mixed, [&](const auto& other) { return other.first == unnamed || other.first.size() < unnamed.size(); });
  if (place != branch.mixed.end() && place->first == unnamed) return place->second;
  return branch.mixed.emplace(place, unnamed, 0)->second;
}

void PathTree::add(const PathTemplate& path) {
  std::size_t at = 0;
  for (const auto segment : split(path.text, '/')) {
    auto& next = next_after(branches_[at], segment);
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
  const auto given = percent_decode(segments.front());
  const auto literal = branch.literals.find(given);
  if (literal != branch.literals.end()) collect(branches_[literal->second], segments.subspan(1), found);
  for (const auto& [wanted, next] : branch.mixed) {
    std::vector<Field> values;
    if (match_segment(wanted, given, values)) collect(branches_[next], segments.subspan(1), found);
  }
  if (branch.parameter != 0 && !segments.front().empty())
    collect(branches_[branch.parameter], segments.subspan(1), found);
}

}  // namespace pinproof
