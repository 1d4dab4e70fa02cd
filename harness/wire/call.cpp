#include "harness/wire/call.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "formats/text.hpp"
#include "formats/url.hpp"
#include "harness/survey/facts.hpp"
#include "harness/wire/exclusions.hpp"
#include "harness/wire/intent.hpp"
#include "harness/wire/selectors.hpp"

namespace pinproof::harness {
namespace {

std::string route_target(const Facts& facts, const Call& call) {
  auto values = call.arguments;
  const auto value_of = [&](std::string_view name) -> std::optional<std::string> {
    const auto found = std::ranges::find(values, name, &Field::name);
    return found != values.end() ? std::optional(found->value) : std::nullopt;
  };
  if (const auto found = facts.arguments(*call.route, version_in_view(facts, call))) {
    values.insert(values.end(), found->values.begin(), found->values.end());
    const auto names = parameters_of(*call.route);
    if (!std::ranges::all_of(names, [&](const std::string& name) { return value_of(name).has_value(); })) {
      throw Skipped(found->lacking);
    }
  }
  auto target = call.route->path.fill(values);
  for (const auto& [name, value] : call.route->query) {
    target = with_query(target, name, fill_placeholders(value, value_of));
  }
  return target;
}

void add_own_headers(HttpRequest& request, const Facts& facts, const Call& call) {
  if (!request.headers.has("Accept")) request.headers.add("Accept", "application/json");
  if (!call.body.empty()) request.headers.add("Content-Type", "application/json");
  for (const auto* headers : {&facts.options.target.headers, &call.headers}) {
    for (const auto& header : *headers) request.headers.remove(header.name);
    for (const auto& [name, value] : *headers) request.headers.add(name, value);
  }
  for (const auto& name : call.withheld_headers) request.headers.remove(name);
}

/// A header or a version may have been captured from the target, which must not get to write our headers.
void refuse_broken_lines(const Headers& headers) {
  for (const auto& [name, value] : headers.lines) {
    if (!is_token(name) || value.find_first_of(std::string_view("\r\n\0", 3)) != std::string::npos) {
      throw Skipped(fmt::format("the header {} cannot be sent: it would break its line", name));
    }
  }
}

}  // namespace

Call call_at(const Contract& contract, const Route& route, const Version& version) {
  Call call{.route = &route};
  if (const auto* via = contract.first_explicit_selector()) {
    call.picks.push_back({via, via->spelling.value_of(version)});
  }
  return call;
}

Version version_in_view(const Facts& facts, const Call& call) {
  for (const auto& [via, value] : call.picks) {
    if (auto version = meaning_of(facts, call.route, via->spelling, value)) return *version;
  }
  return facts.newest_live(*call.route).value_or(facts.supported(call.route).current(facts.today()));
}

std::vector<std::string> parameters_of(const Route& route) {
  auto names = route.path.parameters();
  for (const auto& field : route.query) {
    for (auto& name : placeholders_in(field.value)) names.push_back(std::move(name));
  }
  return names;
}

std::optional<SampleUse> sample_used_by(const Facts& facts, const Call& call) {
  if (call.route == nullptr || !call.path.empty()) return std::nullopt;
  const auto is_given = [&](const std::string& name) { return std::ranges::count(call.arguments, name, &Field::name); };
  if (std::ranges::all_of(parameters_of(*call.route), is_given)) return std::nullopt;
  auto version = version_in_view(facts, call);
  const auto arguments = facts.arguments(*call.route, version);
  if (!arguments) return std::nullopt;
  return SampleUse{call.route, std::move(version), arguments->values};
}

void carry_credential(HttpRequest& request, const Auth& auth, const std::string& secret) {
  switch (auth.kind) {
    case Auth::Kind::bearer: request.headers.set("Authorization", "Bearer " + secret); break;
    case Auth::Kind::basic:
      request.headers.set("Authorization",
                          "Basic " + base64(secret.find(':') == std::string::npos ? secret + ":" : secret));
      break;
    case Auth::Kind::header: request.headers.set(auth.name, secret); break;
    case Auth::Kind::query: request.target = with_query(request.target, auth.name, secret); break;
  }
}

std::string key_for(const Facts& facts, const Call& call) {
  if (!facts.contract.auth || call.key == no_key) return std::string(no_key);
  if (call.key == invalid_key) return call.key;
  auto name = call.key.empty() ? "default" : call.key;
  if (facts.options.target.keys.contains(name)) return name;
  if (call.key.empty() && call.route != nullptr && !call.route->needs_key) return std::string(no_key);
  throw Skipped(fmt::format("there is no secret for the key '{0}'; give one with --key {0}=SECRET", name));
}

HttpRequest spell(const Facts& facts, const Call& call) {
  const auto key = key_for(facts, call);
  if (const auto obstacle = facts.obstacles.find(call.route); obstacle != facts.obstacles.end()) {
    throw Skipped(obstacle->second);
  }
  HttpRequest request{.method = call.method.empty() ? call.route->method : call.method,
                      .target = call.path.empty() ? route_target(facts, call) : call.path,
                      .body = call.body};
  const bool takes_prefix = call.route == nullptr || call.route->versioned;
  for (const auto& [via, value] : call.picks) {
    if (takes_prefix || via->kind != Selector::Kind::path) carry_version(request, *via, value);
  }
  for (const auto& [name, value] : call.query) request.target = with_query(request.target, name, value);
  if (key != no_key) {
    const auto secret = key == invalid_key ? std::string(invalid_secret) : facts.options.target.keys.at(key);
    carry_credential(request, *facts.contract.auth, secret);
  }
  add_own_headers(request, facts, call);
  refuse_broken_lines(request.headers);
  request.target = facts.options.target.url() + (request.target.starts_with('/') ? "" : "/") + request.target;
  if (const auto reason = exclusion_of(facts, request)) throw Skipped(*reason);
  return request;
}

}  // namespace pinproof::harness
