#include "inference/writer/serialize.hpp"

#include <array>

#include <nlohmann/json.hpp>

#include "inference/writer/yaml.hpp"

namespace pinproof::inference {
namespace {

std::string unless_empty(const std::string& text) { return text.empty() ? "" : scalar(text); }

std::string template_of(const VersionFormat& format) {
  return format.before.empty() && format.after.empty() ? "" : scalar(format.around("{version}"));
}

std::string day_or_time(Instant instant) {
  return instant == date_of(instant) ? format_date(date_of(instant)) : scalar(format_instant(instant));
}

/// Of the edits that are inferred, all but those that add or drop a route.
std::vector<Field> members_of(const Edit& edit) {
  const auto at = [](const Pointer& pointer) { return scalar(pointer.text()); };
  if (const auto* addition = std::get_if<edit::Add>(&edit)) return {{"add", at(addition->field)}};
  if (const auto* removal = std::get_if<edit::Remove>(&edit)) {
    return {{"remove", at(removal->field)}, {"was", flow_value(*removal->was)}};
  }
  if (const auto* move = std::get_if<edit::Move>(&edit)) {
    const bool is_rename = move->from.parent() == move->to.parent() && !move->to.tokens.back().starts_with('/');
    return {{is_rename ? "rename" : "move", at(move->from)},
            {"to", is_rename ? scalar(move->to.tokens.back()) : at(move->to)}};
  }
  const auto& retype = std::get<edit::Retype>(edit);
  return {{"retype", at(retype.field)},
          {"from", retype.from},
          {"to", retype.to},
          {"key", retype.key ? at(*retype.key) : ""}};
}

}  // namespace

std::string serialize(const VersionRef& reference) {
  if (reference.kind == VersionRef::Kind::exact) return scalar(reference.version.text);
  return reference.kind == VersionRef::Kind::floor ? "floor" : "current";
}

std::string serialize(const Selector& selector) {
  using Kind = Selector::Kind;
  const std::string kind(name_of(selector.kind));
  std::vector<Field> members{{kind, scalar(selector.name)}, {"value", template_of(selector.format)}};
  switch (selector.kind) {
    case Kind::header:
    case Kind::query: break;
    case Kind::path: members = {{kind, template_of(selector.format)}}; break;
    case Kind::media_type:
      members = {{kind, scalar(selector.media_type)}, {"parameter", scalar(selector.name)}, members.back()};
      break;
    case Kind::key: members = {{kind, "pin"}}; break;
    case Kind::fallback: members = {{kind, serialize(selector.version)}}; break;
  }
  members.push_back({"label", selector.label == kind ? "" : unless_empty(selector.label)});
  members.push_back({"legacy", selector.legacy ? "true" : ""});
  return flow_mapping(members);
}

std::string serialize(const Echo& echo) {
  return flow_mapping({{"header", scalar(echo.header)},
                       {"value", scalar(echo.format.around("{version}"))},
                       {"shows", echo.shows_inflection ? "inflection" : ""},
                       {"except", echo.on_unauthenticated ? "" : "[refusals, unauthenticated]"}});
}

std::string serialize(const ErrorPromise& promise) {
  if (promise.unspecified) return "unspecified";
  if (promise.falls_forward) return "fall-forward";
  return flow_mapping({{"status", promise.status ? std::to_string(*promise.status) : ""},
                       {"code", unless_empty(promise.code.value_or(""))},
                       {"floor", serialize(promise.floor)},
                       {"current", serialize(promise.current)}});
}

std::string serialize(const Auth& auth) {
  if (auth.kind == Auth::Kind::bearer) return "bearer";
  if (auth.kind == Auth::Kind::basic) return "basic";
  return flow_mapping({{auth.kind == Auth::Kind::header ? "header" : "query", scalar(auth.name)}});
}

std::string serialize(const Change& change) {
  if (std::holds_alternative<edit::AddEndpoint>(change.edit))
    return flow_mapping({{"add_route", scalar(change.owner)}});
  if (std::holds_alternative<edit::DropEndpoint>(change.edit))
    return flow_mapping({{"drop_route", scalar(change.owner)}});
  auto members = members_of(change.edit);
  members.insert(members.begin(), {"route", scalar(change.owner)});
  return flow_mapping(members);
}

std::string serialize(const Deprecation& deprecation) {
  return flow_mapping({{"route", unless_empty(deprecation.endpoint)},
                       {"version", deprecation.version ? scalar(deprecation.version->text) : ""},
                       {"announced", day_or_time(*deprecation.announced)},
                       {"sunset", deprecation.sunset ? day_or_time(*deprecation.sunset) : ""},
                       {"successor", unless_empty(deprecation.successor)},
                       {"guide", unless_empty(deprecation.guide)}});
}

std::string serialize(const Lifecycle& lifecycle) {
  constexpr std::array dialects{"rfc9745", "http-date", "true", "none"};
  return flow_mapping({{"deprecation", dialects.at(static_cast<std::size_t>(lifecycle.dialect))},
                       {"date", lifecycle.dated_at_sunset ? "sunset" : ""}});
}

std::string serialize(const std::optional<FieldLocation>& location) { return location ? scalar(location->text()) : ""; }

}  // namespace pinproof::inference
