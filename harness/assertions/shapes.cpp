#include "harness/assertions/shapes.hpp"

#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "contract/edition.hpp"
#include "formats/text.hpp"
#include "harness/assertions/resolution.hpp"
#include "harness/assertions/values.hpp"

namespace pinproof::harness {
namespace {

bool has_layout(const Trial& trial, const Route& route) {
  return route.response.schema || !route.editions.empty() || !route.response.nested.empty() ||
         shape_tells_version(trial);
}

Verdict judge_media_type(const Trial& trial, const std::string& expected) {
  const auto& seen = trial.seen;
  // A client that does not ask for JSON may fairly be given something else.
  const bool asked_for_json = seen.request.headers.get("Accept").value_or("").find("json") != std::string::npos;
  const auto type = seen.header("Content-Type");
  if (type && !MediaType::parse(*type).is_json()) {
    return asked_for_json ? broken(expected, "Content-Type: " + *type) : moot();
  }
  if (!seen.json) return broken(expected, seen.response.body.empty() ? "no body" : "a body that is not JSON");
  return held(expected);
}

/// A body that fits the schema may still break a rule of the business, which is no fault of the version.
bool refuses_made_up_body(const Trial& trial, const Route& route) {
  const auto status = trial.seen.status();
  return !route.editions.empty() && !trial.seen.request.body.empty() &&
         (status == 400 || status == 409 || status == 422);
}

/// The route answers as it should at that version, in that version's shape.
Verdict judge_answer(const Trial& trial, const std::string& text) {
  const auto version = trial.version(text);
  const auto* route = trial.seen.intent.route;
  const auto status = route != nullptr ? success_at(*route, version).status : std::nullopt;
  const auto expected = fmt::format("{} at {}", status ? std::to_string(*status) : "success", version.text);
  if (route != nullptr && refuses_made_up_body(trial, *route)) {
    return unproven(fmt::format("{} answers {} to a body from its description; put an example that it takes there",
                                route->name, trial.seen.status()));
  }
  if (status ? trial.seen.status() != *status : !trial.seen.response.succeeded()) {
    return broken(expected, shown_status(trial.contract, trial.seen));
  }
  const auto shape = judge_shape(trial, version);
  return shape.kind == Verdict::Kind::moot ? held(expected) : shape;
}

/// The echo is a claim, and without one the request's own version is.
Verdict judge_claimed_shape(const Trial& trial) {
  const auto echoed = echoed_version(trial);
  const auto version = echoed ? echoed : trial.seen.intent.version;
  return version && trial.seen.response.succeeded() ? judge_shape(trial, *version) : moot();
}

}  // namespace

bool shape_tells_version(const Trial& trial) {
  const auto* route = trial.seen.intent.route;
  return route != nullptr && route->versioned && !trial.facts.shapes.changes_on(*route, Direction::response).empty();
}

Verdict judge_shape(const Trial& trial, const Version& version) {
  const auto& seen = trial.seen;
  const auto* route = seen.intent.route;
  if (route == nullptr || !has_layout(trial, *route) || !trial.facts.is_described(version)) return moot();
  if (seen.status() == 204 && route->method != "GET") return moot();
  const auto success = success_at(*route, version);
  // A 202 describes a job, not the record.
  if (!success.has_body || (seen.status() == 202 && success.status != 202)) return moot();
  if (const Edition* edition = edition_at(*route, version); edition != nullptr && seen.status() != edition->status) {
    return moot();
  }

  const auto expected = "the shape of " + version.text;
  if (auto type = judge_media_type(trial, expected); type.kind != Verdict::Kind::held) return type;
  const auto verdict = trial.facts.shapes.judge(*route, Direction::response, version, *seen.json);
  if (!verdict.mismatches.empty()) return held_unless(lines_of(verdict.mismatches), expected, "a body with ");
  if (!verdict.described) return moot();
  if (!verdict.seen) return unproven(route->name + " gives no records; create one on the target");
  if (verdict.witnessed.empty() && shape_tells_version(trial)) {
    const auto changes = trial.facts.shapes.changes_on(*route, Direction::response);
    if (!std::ranges::all_of(changes, &Change::optional)) {
      return unproven(route->name +
                      " shows none of the fields that differ between versions; create a record that has them");
    }
  }
  return held(expected);
}

Vocabulary shape_vocabulary() {
  return {.assertions = {with_text("shape", judge_answer)}, .invariants = {{"claimed-shape", judge_claimed_shape}}};
}

}  // namespace pinproof::harness
