#include "drift/snapshot.hpp"

#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/text/collect.hpp"
#include "formats/text/text.hpp"

namespace pinproof::drift {
namespace {

constexpr std::string_view snapshot_format = "1";
const std::vector<std::string> field_types{"null", "boolean", "number", "string", "array", "object"};

/// "string", "array|object" or "null". An optional field has a `?` at the end.
std::string format_field(const ObservedField& observed) {
  const auto types =
      observed.types.empty() ? "null" : join(std::vector(observed.types.begin(), observed.types.end()), "|");
  return observed.optional ? types + "?" : types;
}

ObservedField read_field(const Node& node) {
  std::string_view text = node.is_null() ? "null" : std::string_view(node.as_text());
  ObservedField observed{.optional = text.ends_with('?')};
  if (observed.optional) text.remove_suffix(1);
  for (const auto type : split(text, '|')) {
    if (std::ranges::count(field_types, type) == 0) {
      node.fail(fmt::format("unknown type '{}'", type), suggest(type, field_types));
    }
    if (type != "null") observed.types.emplace(type);
  }
  return observed;
}

Json group_as_json(const VersionGroup& group) {
  const auto& [status, content_type, code, deprecated, sunset, fields] = group.summary;
  Json json{{"versions", group.versions}, {"status", status}};
  if (!content_type.empty()) json["content_type"] = content_type;
  if (!code.empty()) json["code"] = code;
  if (deprecated) json["deprecated"] = true;
  if (sunset) json["sunset"] = format_instant(*sunset);
  JsonMembers members;
  for (const auto& [pointer, observed] : fields) members.emplace_back(pointer.text(), format_field(observed));
  if (!members.empty()) json["fields"] = object_of(std::move(members));
  return json;
}

VersionGroup read_group(const Node& node) {
  constexpr int min_status = 100;
  constexpr int max_status = 999;
  node.allow_keys({"versions", "status", "content_type", "code", "deprecated", "sunset", "fields"});
  VersionGroup group{collect(node.require("versions").as_list(), &Node::as_text)};
  auto& summary = group.summary;
  summary.status = static_cast<int>(node.require("status").as_integer(min_status, max_status));
  summary.content_type = to_lower(node.text_or_empty("content_type"));
  summary.code = node.text_or_empty("code");
  if (const auto* deprecated = node.find("deprecated")) summary.deprecated = deprecated->as_bool();
  if (const auto* sunset = node.find("sunset")) summary.sunset = sunset->as_instant();
  for (const auto& [key, observed] : node.members_at("fields")) {
    const auto pointer = key.as_pointer();
    if (pointer.tokens.size() > max_json_depth) key.fail("this field is nested too deeply");
    summary.fields[pointer] = read_field(observed);
  }
  return group;
}

}  // namespace

void Snapshot::add(const std::string& request, const std::string& version, ResponseSummary summary) {
  auto& groups = answers[request];
  if (groups.empty() || groups.back().summary != summary) {
    groups.push_back({.summary = std::move(summary)});
  }
  groups.back().versions.push_back(version);
}

std::string format_snapshot(const Snapshot& snapshot) {
  JsonMembers responses;
  for (const auto& [request, groups] : snapshot.answers) {
    auto& list = responses.emplace_back(request, Json::array()).second;
    for (const auto& group : groups) list.push_back(group_as_json(group));
  }
  const Json json{{"pinproof_snapshot", *parse_digits(snapshot_format)},
                  {"floor", snapshot.floor},
                  {"current", snapshot.current},
                  {"answers", object_of(std::move(responses))}};
  return dump_json(json, 2) + "\n";
}

Snapshot read_snapshot(const Node& root) {
  const auto* format = root.find("pinproof_snapshot");
  if (format == nullptr) root.fail("this is not a snapshot", "create a snapshot with `pinproof snapshot`");
  if (format->as_text() != snapshot_format) {
    format->fail(fmt::format("this pinproof reads format {}, not {}", snapshot_format, format->text()),
                 "upgrade pinproof, or record a new snapshot");
  }
  root.allow_keys({"pinproof_snapshot", "floor", "current", "answers"});
  Snapshot snapshot{.floor = root.require("floor").as_text(),
                    .current = root.require("current").as_text(),
                    .file_name = root.place().source->name};
  for (const auto& [request, groups] : root.require("answers").as_mapping()) {
    snapshot.places[request.as_text()] = request.place();
    for (const auto& group : groups.as_list()) snapshot.answers[request.text()].push_back(read_group(group));
  }
  return snapshot;
}

Snapshot normalize_snapshot(const Snapshot& written, const harness::ContractIndex& index) {
  const auto& scheme = index.contract.versions.scheme;
  Snapshot snapshot{
      .floor = scheme.plain(written.floor), .current = scheme.plain(written.current), .file_name = written.file_name};
  for (const auto& [request, groups] : written.answers) {
    auto name = request;
    if (const auto plain = plain_endpoint_name(request); plain.starts_with("GET /")) {
      const auto* endpoint = index.endpoint(plain);
      name = endpoint != nullptr && plain_endpoint_name(endpoint->name) == plain ? endpoint->name : plain;
    }
    const auto& place = written.places.at(request);
    if (const auto [first, is_new] = snapshot.places.emplace(name, place); !is_new) {
      throw InputError(place, fmt::format("{} is listed twice", name), "see " + first->second.text());
    }
    for (auto& group : snapshot.answers[name] = groups) {
      for (auto& version : group.versions) version = scheme.plain(version);
    }
  }
  return snapshot;
}

}  // namespace pinproof::drift
