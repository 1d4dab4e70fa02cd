#include "harness/assertions/resolution.hpp"

#include <fmt/core.h>

#include "formats/text.hpp"
#include "harness/assertions/shapes.hpp"
#include "harness/wire/selectors.hpp"

namespace pinproof::harness {
namespace {

Verdict judge_echo_of(const Trial& trial, const Version& version) {
  const auto& echo = *trial.contract.echo;
  const auto wanted =
      echo.spelling.spell(echo.shows_inflection ? trial.facts.inflection(trial.seen.intent.route, version) : version);
  const auto got = trial.seen.header(echo.header).value_or("");
  return held_if(echo.spelling.names_service() ? equal_ignoring_case(got, wanted) : got == wanted,
                 fmt::format("{}: {}", echo.header, wanted), shown_header(trial.seen, echo.header));
}

Verdict judge_source_of(const Trial& trial, const Selector& selector) {
  const auto& header = trial.contract.echo->source_header;
  return held_if(trial.seen.header(header) == selector.label, fmt::format("{}: {}", header, selector.label),
                 shown_header(trial.seen, header));
}

bool has_source_header(const Contract& contract) { return contract.echo && !contract.echo->source_header.empty(); }

/// A request may be due an error and still have a version: it has no key, or its route is not live there.
bool is_due_success(const Trial& trial, const Version& version) {
  const auto* route = trial.seen.intent.route;
  return route == nullptr ||
         ((!route->needs_key || trial.seen.has_valid_key()) && trial.facts.is_live(*route, version));
}

Verdict judge_served_text(const Trial& trial, const std::string& text) {
  return judge_served(trial, trial.version(text));
}

Verdict judge_source(const Trial& trial, const std::string& name) {
  const auto* selector = find_selector(trial.contract, name);
  if (selector == nullptr) {
    throw Skipped(fmt::format("the scenario expects the selector '{}', which the contract lacks", name));
  }
  // A header that is missing is one finding of its own.
  if (!has_source_header(trial.contract) || !trial.seen.header(trial.contract.echo->source_header)) return moot();
  return judge_source_of(trial, *selector);
}

/// The version is accepted, and the response does not say that another was served. Unlike `served`, this needs no
/// proof.
Verdict judge_accepted(const Trial& trial, const std::string& text) {
  auto verdict = judge_served_text(trial, text);
  const bool lacks_only_proof =
      verdict.kind != Verdict::Kind::held && verdict.kind != Verdict::Kind::broken && trial.seen.response.succeeded();
  return lacks_only_proof ? held("success at " + text) : verdict;
}

bool is_due_echo(const Trial& trial) {
  const auto* route = trial.seen.intent.route;
  if (!trial.contract.echo || !trial.seen.intent.version || !reached_the_service(trial)) return false;
  return route == nullptr || route->versioned || route->operation == Route::Operation::discovery;
}

Verdict judge_echo(const Trial& trial) {
  return is_due_echo(trial) ? judge_echo_of(trial, *trial.seen.intent.version) : moot();
}

Verdict judge_echo_source(const Trial& trial) {
  return is_due_echo(trial) && has_source_header(trial.contract) ? judge_source_of(trial, *trial.seen.intent.chosen_by)
                                                                 : moot();
}

/// What a refusal echoes is the server's choice; only that it does is promised.
Verdict judge_refusal_echo(const Trial& trial) {
  const auto& echo = trial.contract.echo;
  if (!echo || !echo->on_refusals || !is_refusal(trial.seen) || !reached_the_service(trial)) return moot();
  return held_if(trial.seen.header(echo->header).has_value(),
                 fmt::format("the {} header on a refusal too", echo->header),
                 fmt::format("{} with no {} header", trial.seen.status(), echo->header));
}

}  // namespace

std::optional<Version> echoed_version(const Trial& trial) {
  const auto& echo = trial.contract.echo;
  const auto text = echo ? trial.seen.header(echo->header) : std::nullopt;
  const auto value = text ? echo->spelling.within(*text) : std::nullopt;
  return value ? meaning_of(trial.facts, trial.seen.intent.route, echo->spelling, *value) : std::nullopt;
}

bool is_refusal(const Seen& seen) {
  return !seen.intent.version && seen.status() >= 400 && seen.status() < 500 && seen.status() != 401;
}

bool reached_the_service(const Trial& trial) {
  const auto& seen = trial.seen;
  const auto& echo = trial.contract.echo;
  if (seen.status() == 401 && echo && !echo->on_unauthenticated) return false;
  const bool is_for_cors =
      seen.request.method == "OPTIONS" && (seen.response.succeeded() || seen.request.headers.has("Origin"));
  return !is_for_cors && seen.status() < 500;
}

Verdict judge_served(const Trial& trial, const Version& version) {
  const auto& seen = trial.seen;
  const bool due_success = is_due_success(trial, version);
  if (due_success && !seen.response.succeeded()) {
    return broken("success at " + version.text, shown_status(trial.contract, seen));
  }
  if (trial.contract.echo && seen.header(trial.contract.echo->header)) return judge_echo_of(trial, version);
  if (!trial.contract.echo && !shape_tells_version(trial)) return moot();
  if (!due_success || !shape_tells_version(trial)) {
    return unproven("neither an echo nor a change of shape shows which version was served");
  }
  auto shape = judge_shape(trial, version);
  return shape.kind == Verdict::Kind::moot ? unproven("the contract does not know the shape of " + version.text)
                                           : shape;
}

Vocabulary resolution_vocabulary() {
  return {
      .assertions = {with_text("served", judge_served_text), with_text("accepted", judge_accepted),
                     with_text("source", judge_source)},
      .invariants = {{"echo", judge_echo}, {"echo-source", judge_echo_source}, {"refusal-echo", judge_refusal_echo}}};
}

}  // namespace pinproof::harness
