#include "drift/snapshot.hpp"

#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/text/text.hpp"

namespace pinproof::drift {
namespace {

constexpr std::string_view snapshot_format = "1";
const std::vector<std::string> outline_types{"null", "boolean", "number", "string", "array", "object"};

/// "string", "array|object", "null", and a ? after any of them for a field that only some records have.
std::string format_use(const ObservedField& use) {
  const auto types = use.types.empty() ? "null" : join(std::vector(use.types.begin(), use.types.end()), "|");
  return use.optional ? types + "?" : types;
}

ObservedField read_use(const Node& node) {
  std::string_view text = node.is_null() ? "null" : std::string_view(node.as_text());
  ObservedField use{.optional = text.ends_with('?')};
  if (use.optional) text.remove_suffix(1);
  for (const auto type : split(text, '|')) {
    if (std::ranges::count(outline_types, type) == 0) {
      node.fail(fmt::format("unknown type '{}'", type), suggest(type, outline_types));
    }
    if (type != "null") use.types.emplace(type);
  }
  return use;
}

Json stretch_as_json(const Stretch& stretch) {
  const auto& [status, content_type, code, deprecated, sunset, fields] = stretch.summary;
  Json json{{"versions", stretch.versions}, {"status", status}};
  if (!content_type.empty()) json["content_type"] = content_type;
  if (!code.empty()) json["code"] = code;
  if (deprecated) json["deprecated"] = true;
  if (sunset) json["sunset"] = format_instant(*sunset);
  JsonMembers members;
  for (const auto& [pointer, use] : fields) members.emplace_back(pointer.text(), format_use(use));
  if (!members.empty()) json["fields"] = object_of(std::move(members));
  return json;
}

Stretch read_stretch(const Node& node) {
  constexpr int least_status = 100;
  constexpr int most_status = 999;
  node.allow_keys({"versions", "status", "content_type", "code", "deprecated", "sunset", "fields"});
  Stretch stretch;
  for (const auto& version : node.require("versions").as_list()) stretch.versions.push_back(version.as_text());
  auto& summary = stretch.summary;
  summary.status = static_cast<int>(node.require("status").as_integer(least_status, most_status));
  if (const auto* type = node.find("content_type")) summary.content_type = to_lower(type->as_text());
  if (const auto* code = node.find("code")) summary.code = code->as_text();
  if (const auto* deprecated = node.find("deprecated")) summary.deprecated = deprecated->as_bool();
  if (const auto* sunset = node.find("sunset")) summary.sunset = sunset->as_instant();
  if (const auto* fields = node.find("fields")) {
    for (const auto& [key, use] : fields->as_mapping()) {
      const auto pointer = key.as_pointer();
      if (pointer.tokens.size() > max_json_depth) key.fail("this field is nested too deeply");
      summary.fields[pointer] = read_use(use);
    }
  }
  return stretch;
}

}  // namespace

void Snapshot::add(const std::string& question, const std::string& version, ResponseSummary summary) {
  auto& stretches = answers[question];
  if (stretches.empty() || stretches.back().summary != summary) {
    stretches.push_back({.summary = std::move(summary)});
  }
  stretches.back().versions.push_back(version);
}

std::string format_snapshot(const Snapshot& snapshot) {
  JsonMembers answers;
  for (const auto& [question, stretches] : snapshot.answers) {
    auto& list = answers.emplace_back(question, Json::array()).second;
    for (const auto& stretch : stretches) list.push_back(stretch_as_json(stretch));
  }
  const Json json{{"pinproof_snapshot", *parse_digits(snapshot_format)},
                  {"floor", snapshot.floor},
                  {"current", snapshot.current},
                  {"answers", object_of(std::move(answers))}};
  return dump_json(json, 2) + "\n";
}

Snapshot read_snapshot(const Node& root) {
  const auto* format = root.find("pinproof_snapshot");
  if (format == nullptr) root.fail("this is not a snapshot", "`pinproof snapshot` writes one");
  if (format->as_text() != snapshot_format) {
    format->fail(fmt::format("this pinproof reads format {}, not {}", snapshot_format, format->text()),
                 "a newer pinproof may read it");
  }
  root.allow_keys({"pinproof_snapshot", "floor", "current", "answers"});
  Snapshot snapshot{.floor = root.require("floor").as_text(),
                    .current = root.require("current").as_text(),
                    .name = root.place().source->name};
  for (const auto& [question, stretches] : root.require("answers").as_mapping()) {
    snapshot.places[question.as_text()] = question.place();
    for (const auto& stretch : stretches.as_list()) snapshot.answers[question.text()].push_back(read_stretch(stretch));
  }
  return snapshot;
}

Snapshot as_recorded(const Snapshot& written, const ContractIndex& index) {
  const auto& scheme = index.contract.versions.scheme;
  Snapshot snapshot{
      .floor = scheme.plain(written.floor), .current = scheme.plain(written.current), .name = written.name};
  for (const auto& [question, stretches] : written.answers) {
    auto name = question;
    if (const auto plain = plain_endpoint_name(question); plain.starts_with("GET /")) {
      const auto* endpoint = index.endpoint(plain);
      name = endpoint != nullptr && plain_endpoint_name(endpoint->name) == plain ? endpoint->name : plain;
    }
    const auto& place = written.places.at(question);
    if (const auto [first, is_new] = snapshot.places.emplace(name, place); !is_new) {
      throw InputError(place, fmt::format("{} is here twice", name), "see " + first->second.text());
    }
    for (auto& stretch : snapshot.answers[name] = stretches) {
      for (auto& version : stretch.versions) version = scheme.plain(version);
    }
  }
  return snapshot;
}

}  // namespace pinproof::drift
