#include "inference/writer/yaml.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/text/text.hpp"
#include "reports/printable.hpp"

namespace pinproof::inference {
namespace {

bool needs_no_quotes(std::string_view text) {
  const auto is_one_of = [](unsigned char c, std::string_view signs) {
    return std::isalnum(c) != 0 || signs.find(static_cast<char>(c)) != std::string_view::npos;
  };
  const auto lower = to_lower(text);
  return !text.empty() && is_one_of(text.front(), "/_") && !text.ends_with(' ') && lower != "null" && lower != "true" &&
         lower != "false" && std::ranges::all_of(text, [&](char c) { return is_one_of(c, "/_-.* "); });
}

/// Whether a list is long, and is all that its two ends would give as a range.
bool is_unbroken_run(const std::vector<Version>& versions) {
  constexpr std::size_t shortest_run = 5;
  if (versions.size() < shortest_run) return false;
  const auto& [first, last] = std::tie(versions.front(), versions.back());
  const auto steps = std::ssize(versions) - 1;
  if (Scheme{&major_scheme}.parse(first.text)) return last.rank[0] - first.rank[0] == steps;
  return Scheme{&major_minor_scheme}.parse(first.text) && first.rank[0] == last.rank[0] &&
         last.rank[1] - first.rank[1] == steps;
}

std::optional<std::pair<std::string, std::string>> ends_of_range(const VersionSet& set) {
  if (set.is_date_range()) return {{set.floor().text, set.last_day ? format_date(*set.last_day) : "today"}};
  if (is_unbroken_run(set.listed)) return {{set.listed.front().text, set.listed.back().text}};
  return std::nullopt;
}

}  // namespace

std::string scalar(std::string_view text) {
  return needs_no_quotes(text) ? std::string(text) : reports::yaml_string(text);
}

std::string flow_mapping(const std::vector<Field>& members) {
  std::vector<std::string> pieces;
  for (const auto& [name, value] : members) {
    if (!value.empty()) pieces.push_back(fmt::format("{}: {}", scalar(name), value));
  }
  return "{" + join(pieces, ", ") + "}";
}

std::string flow_value(const Json& value) {
  if (value.is_string()) return scalar(plain_text(value));
  if (!value.is_structured()) return dump_json(value);
  std::vector<std::string> pieces;
  for (const auto& member : value.items()) {
    pieces.push_back((value.is_object() ? scalar(member.key()) + ": " : "") + flow_value(member.value()));
  }
  return value.is_object() ? "{" + join(pieces, ", ") + "}" : "[" + join(pieces, ", ") + "]";
}

std::string comment(std::string_view text) {
  constexpr std::size_t width = 120;
  const auto printable = reports::printable(text);
  std::string lines;
  std::string line = "#";
  for (const auto word : split(printable, ' ')) {
    if (line.size() + 1 + word.size() > width && line.size() > 3) lines += std::exchange(line, "#  ") + '\n';
    line.append(" ").append(word);
  }
  return lines + line + '\n';
}

std::string flow_list(const std::vector<Version>& versions) {
  std::vector<std::string> texts;
  texts.reserve(versions.size());
  for (const auto& version : versions) texts.push_back(scalar(version.text));
  return "[" + join(texts, ", ") + "]";
}

std::string flow_versions(const VersionSet& versions) {
  const auto ends = ends_of_range(versions);
  return ends ? flow_mapping({{"from", ends->first}, {"to", ends->second}}) : flow_list(versions.listed);
}

std::string summary_of(const VersionSet& versions) {
  if (const auto ends = ends_of_range(versions)) return fmt::format("{} to {}", ends->first, ends->second);
  std::string text;
  for (const auto& version : versions.listed) {
    text += (text.empty() ? "" : (&version == &versions.listed.back() ? " and " : ", ")) + version.text;
  }
  return text;
}

}  // namespace pinproof::inference
