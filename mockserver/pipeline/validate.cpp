#include "mockserver/pipeline/validate.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

#include "formats/text/text.hpp"

namespace pinproof::mock {
namespace {

std::vector<Mismatch> request_mismatches(const Api& api, const Endpoint& endpoint, const Version& version,
                                         const Json& body) {
  return api.shapes.judge(endpoint, Direction::request, version, body).mismatches;
}

/// A body that has a field under both of its names is valid at every version.
bool has_both_names(const ForeignField& field, const Version& version, const Json& body) {
  const auto* move = std::get_if<edit::Move>(&field.change->edit);
  if (move == nullptr) return false;
  const bool is_early = field.change->version > version;
  Pointer record = field.at;
  for (auto depth = (is_early ? move->to : move->from).tokens.size(); depth > 0; --depth) record = record.parent();
  return find_at(body, record / (is_early ? move->from : move->to)) != nullptr;
}

std::optional<Version> version_with_name(const Call& call, const Trace& trace, const std::vector<ForeignField>& foreign,
                                         const Json& body) {
  const Version& version = trace.resolution.version;
  for (const auto& field : foreign) {
    if (has_both_names(field, version, body) || (field.change->was_alias && field.change->version > version)) continue;
    if (field.change->version > version) return field.change->version;
    return supported_for(call.contract(), trace.routing).before(field.change->version, call.today());
  }
  return std::nullopt;
}

/// Tries one version for each shape: the floor, and each version that changes the request. The nearest match wins.
std::optional<Version> version_that_fits(const Call& call, const Trace& trace, const Json& body) {
  const Api& api = *call.api;
  const Endpoint& endpoint = *trace.endpoint;
  std::vector<Version> shapes{supported_for(api.contract, trace.routing).floor()};
  for (const Change* change : api.shapes.changes_on(endpoint, Direction::request)) {
    if (change->version > shapes.back()) shapes.push_back(change->version);
  }
  std::reverse(shapes.begin(), std::ranges::upper_bound(shapes, trace.resolution.version));
  const auto found = std::ranges::find_if(shapes, [&](const Version& version) {
    return request_mismatches(api, endpoint, version, body).empty() &&
           api.shapes.foreign_fields(endpoint, version, body).empty();
  });
  return found == shapes.end() ? std::nullopt : std::optional(*found);
}

Problem invalid_body(const std::vector<Mismatch>& mismatches) {
  constexpr std::size_t most = 5;
  std::vector<std::string> clauses;
  for (const auto& [at, problem] : mismatches) {
    if (clauses.size() < most) clauses.push_back(shortened((at.empty() ? "The body" : at.text()) + " " + problem, 200));
  }
  return {ErrorKind::invalid_request, join(clauses, ". ") + "."};
}

}  // namespace

Validated validate_request(const Call& call, const Trace& trace, Json& body) {
  const Api& api = *call.api;
  const Endpoint& endpoint = *trace.endpoint;
  const Version& version = trace.resolution.version;
  const auto foreign = api.shapes.foreign_fields(endpoint, version, body);
  Validated validated{.body_of = version_with_name(call, trace, foreign, body)};

  Json respelled;
  if (!foreign.empty()) {
    respelled = body;
    api.reshaper.respell(endpoint, version, respelled);
  }
  const auto mismatches = request_mismatches(api, endpoint, version, foreign.empty() ? body : respelled);
  if (!mismatches.empty()) {
    validated.problem = invalid_body(mismatches);
    if (!validated.body_of) validated.body_of = version_that_fits(call, trace, body);
  }
  for (const auto& field : foreign) {
    if (field.change->version <= version) take_at(body, field.at);
  }
  return validated;
}

}  // namespace pinproof::mock
