#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "contract/lint.hpp"
#include "formats/text.hpp"
#include "harness/assertions/assertion.hpp"
#include "harness/assertions/resolution.hpp"
#include "harness/assertions/values.hpp"
#include "harness/survey/discovery.hpp"

namespace pinproof::harness {
namespace {

/// The promise for a kind, or for the kind that stands in for it where the contract is silent.
const ErrorPromise& promise_for(const Errors& errors, ErrorKind kind) {
  const bool stands_in = kind == ErrorKind::retired && !errors.kinds.contains(kind);
  return errors.promise(stands_in ? ErrorKind::unsupported : kind);
}

Verdict judge_error(const Trial& trial, const ErrorPromise& promise) {
  const auto& seen = trial.seen;
  const auto status = promise.status;
  const bool has_code = promise.code && trial.contract.errors.code;
  const auto expected =
      (status ? std::to_string(*status) : "4xx") + (has_code ? " with the code " + *promise.code : "");
  const bool status_fits = status ? seen.status() == *status : seen.status() >= 400 && seen.status() < 500;
  if (!status_fits || (has_code && seen.text_at(*trial.contract.errors.code) != promise.code)) {
    return broken(expected, shown_status(trial.contract, seen));
  }
  if (seen.status() == 405 && seen.response.headers.lists("Allow", seen.request.method)) {
    return broken(expected, fmt::format("405, though Allow lists {}", seen.request.method));
  }
  return held(expected);
}

Verdict judge_range_told(const Trial& trial, const ErrorPromise& promise) {
  const auto& supported = trial.facts.supported(trial.seen.intent.route);
  const auto today = trial.facts.today();
  for (const auto& [spot, version] :
       {std::pair(promise.floor, supported.floor()), std::pair(promise.current, supported.current(today))}) {
    if (!spot || version_at(trial.contract, trial.seen, spot) == version) continue;
    return broken(fmt::format("a refusal that has {} at {}", version.text, spot->text()),
                  trial.seen.text_at(*spot).value_or("nothing there"));
  }
  if (promise.supported) {
    // The list may be prose, and may leave out what is deprecated.
    const auto listed = trial.seen.list_at(*promise.supported);
    const auto text = listed ? join(*listed, ", ") : trial.seen.text_at(*promise.supported).value_or("nothing there");
    const auto current = supported.current(today).text;
    if (text.find(current) == std::string::npos) {
      return broken(fmt::format("a refusal that lists the supported versions, {} among them, at {}", current,
                                promise.supported->text()),
                    text);
    }
  }
  return moot();
}

Verdict judge_refusal_of_kind(const Trial& trial, ErrorKind kind) {
  const auto& promise = promise_for(trial.contract.errors, kind);
  if (promise.unspecified) return moot();
  if (promise.falls_forward) return judge_served(trial, trial.facts.supported(trial.seen.intent.route).floor());
  auto verdict = judge_error(trial, promise);
  if (verdict.kind != Verdict::Kind::held) {
    const auto echoed = trial.seen.response.succeeded() ? echoed_version(trial) : std::nullopt;
    if (echoed) verdict.got += ", served as " + echoed->text;
    return verdict;
  }
  auto range = judge_range_told(trial, promise);
  return range.kind == Verdict::Kind::broken ? range : verdict;
}

Verdict judge_any_refusal(const Trial& trial, std::initializer_list<ErrorKind> kinds) {
  std::optional<Verdict> first;
  for (const auto kind : kinds) {
    auto verdict = judge_refusal_of_kind(trial, kind);
    if (verdict.kind != Verdict::Kind::broken) return verdict;
    if (!first) first = std::move(verdict);
  }
  return *first;
}

const std::vector<std::string> refusal_names{"missing", "malformed", "unsupported", "retired", "any"};

void compile_refused(const Node& argument, std::vector<Check>& checks) {
  if (placeholders_in(argument.as_text()).empty()) argument.as_choice("refusal", refusal_names);
  checks.emplace_back([text = argument.text()](const Trial& trial) {
    const auto index = std::ranges::find(refusal_names, trial.scope.fill(text)) - refusal_names.begin();
    auto verdict = index <= static_cast<int>(ErrorKind::retired)
                       ? judge_refusal_of_kind(trial, static_cast<ErrorKind>(index))
                       : judge_any_refusal(trial, {ErrorKind::unsupported, ErrorKind::malformed, ErrorKind::retired});
    if (!trial.seen.intent.sent.empty()) verdict.expected += fmt::format(", for '{}'", trial.seen.intent.sent);
    return verdict;
  });
}

/// A kind that the contract is silent on takes any 4xx, which would let a stray 404 pass for a promised 400.
bool is_status_of_a_refusal(const Errors& errors, int status) {
  std::vector<int> promised;
  for (const auto& [kind, promise] : errors.kinds) {
    if (pinproof::is_refusal(kind) && promise.status) promised.push_back(*promise.status);
  }
  return status == 400 || promised.empty() || std::ranges::count(promised, status) > 0;
}

bool is_cleanly_refused(const Trial& trial) {
  const auto status = trial.seen.status();
  const auto refusal = judge_any_refusal(trial, {ErrorKind::malformed, ErrorKind::unsupported, ErrorKind::missing});
  // Where a refusal is unspecified, all that is left to ask is that the server does not fail.
  if (refusal.kind == Verdict::Kind::moot) return status < 500;
  return refusal.kind == Verdict::Kind::held && is_status_of_a_refusal(trial.contract.errors, status);
}

/// For a request that the contract does not settle: either outcome will do, if it is a clean one.
Verdict judge_refused_or_served(const Trial& trial, std::vector<std::string> versions) {
  for (auto& version : versions) version = trial.scope.fill(version);
  const auto fits = [&](const std::string& version) {
    return version == "any" || judge_served(trial, trial.version(version)).kind != Verdict::Kind::broken;
  };
  const bool is_served = trial.seen.response.succeeded() && std::ranges::any_of(versions, fits);
  return held_if(
      is_served || is_cleanly_refused(trial),
      "the contract's refusal, or success at " + (versions.front() == "any" ? "some version" : one_of(versions)),
      shown_status(trial.contract, trial.seen));
}

void compile_refused_or_served(const Node& argument, std::vector<Check>& checks) {
  std::vector<std::string> versions;
  for (const auto& version : argument.as_list()) versions.push_back(version.as_text());
  if (versions.empty()) argument.fail("expected a version, or `any`");
  checks.emplace_back([versions](const Trial& trial) { return judge_refused_or_served(trial, versions); });
}

void compile_error(const Node& argument, std::vector<Check>& checks) {
  const auto kind = static_cast<ErrorKind>(argument.as_choice("kind of error", error_kind_names()));
  checks.emplace_back(
      [kind](const Trial& trial) { return judge_error(trial, promise_for(trial.contract.errors, kind)); });
}

Verdict judge_same_error(const Trial& trial, const Seen& first) {
  const auto expected = shown_status(trial.contract, first);
  const auto got = shown_status(trial.contract, trial.seen);
  return held_if(got == expected,
                 fmt::format("{}, as at {}", expected, first.intent.version ? first.intent.version->text : "first"),
                 got);
}

/// A path that is no route may be answered by a gateway in its own way, unless the contract promises its 404.
bool is_promised_error(const Trial& trial) {
  const auto& seen = trial.seen;
  if (seen.status() < 400 || seen.request.method == "HEAD" || !reached_the_service(trial)) return false;
  const auto* path = trial.contract.selector(Selector::Kind::path);
  const bool is_routed = seen.intent.route != nullptr && (path == nullptr || seen.intent.version);
  return seen.json || is_routed || (seen.intent.version && trial.contract.errors.kinds.contains(ErrorKind::not_found));
}

Verdict judge_error_body(const Trial& trial) {
  if (!is_promised_error(trial)) return moot();
  const auto& errors = trial.contract.errors;
  const auto& seen = trial.seen;
  std::vector<std::string> differences;
  for (const auto* spot : {&errors.code, &errors.message}) {
    if (*spot && seen.text_at(**spot).value_or("").empty()) differences.push_back((*spot)->text() + " is missing");
  }
  if (!errors.code_header.empty() && errors.code && seen.header(errors.code_header) != seen.text_at(*errors.code)) {
    differences.push_back(fmt::format("{} does not repeat the code", errors.code_header));
  }
  if (differences.empty() && trial.facts.error_schema) {
    const Json no_body;
    differences = lines_of(trial.facts.error_schema->validate(seen.json ? *seen.json : no_body));
  }
  const std::string expected = "the contract's error body";
  if (differences.empty()) return held(expected);
  return broken(expected,
                fmt::format("{} with {}", seen.status(), seen.json ? "another body" : "a body that is not JSON"),
                std::move(differences));
}

Verdict judge_unsuffixed_code(const Trial& trial) {
  const auto& spot = trial.contract.errors.code;
  const auto code = spot && trial.seen.status() >= 400 ? trial.seen.text_at(*spot) : std::nullopt;
  return code ? held_if(!ends_in_version(*code), "a code that ends in no version", *code) : moot();
}

/// 501 is how HTTP lets a server turn down a method.
Verdict judge_no_server_error(const Trial& trial) {
  const auto status = trial.seen.status();
  return held_if(status < 500 || (status == 501 && trial.seen.intent.route == nullptr), "no 5xx",
                 shown_status(trial.contract, trial.seen));
}

}  // namespace

Vocabulary error_vocabulary() {
  using Argument = Assertion::Argument;
  return {.assertions = {{"refused", compile_refused, Argument::template_text},
                         {"refused_or_served", compile_refused_or_served, Argument::template_text},
                         {"error", compile_error},
                         with_earlier("same_error_as", judge_same_error)},
          .invariants = {{"error-body", judge_error_body},
                         {"unsuffixed-code", judge_unsuffixed_code},
                         {"no-server-error", judge_no_server_error}}};
}

}  // namespace pinproof::harness
