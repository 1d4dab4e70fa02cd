#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "contract/lint/lint.hpp"
#include "formats/text/text.hpp"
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

Verdict judge_error(const AssertionContext& context, const ErrorPromise& promise) {
  const auto& exchange = context.exchange;
  const auto status = promise.status;
  const bool has_code = promise.code && context.contract.errors.code;
  const auto expected =
      (status ? std::to_string(*status) : "4xx") + (has_code ? " with the code " + *promise.code : "");
  const bool status_fits = status ? exchange.status() == *status : exchange.status() >= 400 && exchange.status() < 500;
  if (!status_fits || (has_code && exchange.text_at(*context.contract.errors.code) != promise.code)) {
    return failed(expected, shown_status(context.contract, exchange));
  }
  if (exchange.status() == 405 && exchange.response.headers.lists("Allow", exchange.request.method)) {
    return failed(expected, fmt::format("405, though Allow lists {}", exchange.request.method));
  }
  return passed(expected);
}

Verdict judge_range_told(const AssertionContext& context, const ErrorPromise& promise) {
  const auto& supported = context.info.supported(context.exchange.intent.endpoint);
  const auto today = context.info.today();
  for (const auto& [location, version] :
       {std::pair(promise.floor, supported.floor()), std::pair(promise.current, supported.current(today))}) {
    if (!location || version_at(context.contract, context.exchange, location) == version) continue;
    return failed(fmt::format("a refusal that has {} at {}", version.text, location->text()),
                  context.exchange.text_at(*location).value_or("nothing there"));
  }
  if (promise.supported) {
    // The list may be prose, and may leave out what is deprecated.
    const auto listed = context.exchange.list_at(*promise.supported);
    const auto text =
        listed ? join(*listed, ", ") : context.exchange.text_at(*promise.supported).value_or("nothing there");
    const auto current = supported.current(today).text;
    if (text.find(current) == std::string::npos) {
      return failed(fmt::format("a refusal that lists the supported versions, {} among them, at {}", current,
                                promise.supported->text()),
                    text);
    }
  }
  return not_applicable();
}

Verdict judge_refusal_of_kind(const AssertionContext& context, ErrorKind kind) {
  const auto& promise = promise_for(context.contract.errors, kind);
  if (promise.unspecified) return not_applicable();
  if (promise.falls_forward)
    return judge_served(context, context.info.supported(context.exchange.intent.endpoint).floor());
  auto verdict = judge_error(context, promise);
  if (verdict.kind != Verdict::Kind::passed) {
    const auto echoed = context.exchange.response.succeeded() ? echoed_version(context) : std::nullopt;
    if (echoed) verdict.got += ", served as " + echoed->text;
    return verdict;
  }
  auto range = judge_range_told(context, promise);
  return range.kind == Verdict::Kind::failed ? range : verdict;
}

Verdict judge_any_refusal(const AssertionContext& context, std::initializer_list<ErrorKind> kinds) {
  std::optional<Verdict> first;
  for (const auto kind : kinds) {
    auto verdict = judge_refusal_of_kind(context, kind);
    if (verdict.kind != Verdict::Kind::failed) return verdict;
    if (!first) first = std::move(verdict);
  }
  return *first;
}

const std::vector<std::string> refusal_names{"missing", "malformed", "unsupported", "retired", "any"};

void compile_refused(const Node& argument, std::vector<Check>& checks) {
  if (placeholders_in(argument.as_text()).empty()) argument.as_choice("refusal", refusal_names);
  checks.emplace_back([text = argument.text()](const AssertionContext& context) {
    const auto index = std::ranges::find(refusal_names, context.scope.fill(text)) - refusal_names.begin();
    auto verdict = index <= static_cast<int>(ErrorKind::retired)
                       ? judge_refusal_of_kind(context, static_cast<ErrorKind>(index))
                       : judge_any_refusal(context, {ErrorKind::unsupported, ErrorKind::malformed, ErrorKind::retired});
    if (!context.exchange.intent.sent.empty())
      verdict.expected += fmt::format(", for '{}'", context.exchange.intent.sent);
    return verdict;
  });
}

/// A kind that the contract is silent on takes any 4xx, which would let a stray 404 pass for a promised 400.
bool is_status_of_a_refusal(const Errors& errors, int status) {
  std::vector<int> promised;
  for (const auto& [kind, promise] : errors.kinds) {
    if (pinproof::is_version_error(kind) && promise.status) promised.push_back(*promise.status);
  }
  return status == 400 || promised.empty() || std::ranges::count(promised, status) > 0;
}

bool is_cleanly_refused(const AssertionContext& context) {
  const auto status = context.exchange.status();
  const auto refusal = judge_any_refusal(context, {ErrorKind::malformed, ErrorKind::unsupported, ErrorKind::missing});
  // Where a refusal is unspecified, all that is left to ask is that the server does not fail.
  if (refusal.kind == Verdict::Kind::not_applicable) return status < 500;
  return refusal.kind == Verdict::Kind::passed && is_status_of_a_refusal(context.contract.errors, status);
}

/// For a request that the contract does not settle: either outcome will do, if it is a clean one.
Verdict judge_refused_or_served(const AssertionContext& context, std::vector<std::string> versions) {
  for (auto& version : versions) version = context.scope.fill(version);
  const auto fits = [&](const std::string& version) {
    return version == "any" || judge_served(context, context.version(version)).kind != Verdict::Kind::failed;
  };
  const bool is_served = context.exchange.response.succeeded() && std::ranges::any_of(versions, fits);
  return pass_if(
      is_served || is_cleanly_refused(context),
      "the contract's refusal, or success at " + (versions.front() == "any" ? "some version" : one_of(versions)),
      shown_status(context.contract, context.exchange));
}

void compile_refused_or_served(const Node& argument, std::vector<Check>& checks) {
  std::vector<std::string> versions;
  for (const auto& version : argument.as_list()) versions.push_back(version.as_text());
  if (versions.empty()) argument.fail("expected a version, or `any`");
  checks.emplace_back(
      [versions](const AssertionContext& context) { return judge_refused_or_served(context, versions); });
}

void compile_error(const Node& argument, std::vector<Check>& checks) {
  const auto kind = static_cast<ErrorKind>(argument.as_choice("kind of error", error_kind_names()));
  checks.emplace_back([kind](const AssertionContext& context) {
    return judge_error(context, promise_for(context.contract.errors, kind));
  });
}

Verdict judge_same_error(const AssertionContext& context, const Exchange& first) {
  const auto expected = shown_status(context.contract, first);
  const auto got = shown_status(context.contract, context.exchange);
  return pass_if(got == expected,
                 fmt::format("{}, as at {}", expected, first.intent.version ? first.intent.version->text : "first"),
                 got);
}

/// A path that is no route may be answered by a gateway in its own way, unless the contract promises its 404.
bool is_promised_error(const AssertionContext& context) {
  const auto& exchange = context.exchange;
  if (exchange.status() < 400 || exchange.request.method == "HEAD" || !reached_the_service(context)) return false;
  const auto* path = context.contract.path_selector();
  const bool is_routed = exchange.intent.endpoint != nullptr && (path == nullptr || exchange.intent.version);
  return exchange.json || is_routed ||
         (exchange.intent.version && context.contract.errors.kinds.contains(ErrorKind::not_found));
}

Verdict judge_error_body(const AssertionContext& context) {
  if (!is_promised_error(context)) return not_applicable();
  const auto& errors = context.contract.errors;
  const auto& exchange = context.exchange;
  std::vector<std::string> differences;
  for (const auto* location : {&errors.code, &errors.message}) {
    if (*location && exchange.text_at(**location).value_or("").empty())
      differences.push_back((*location)->text() + " is missing");
  }
  if (!errors.code_header.empty() && errors.code &&
      exchange.header(errors.code_header) != exchange.text_at(*errors.code)) {
    differences.push_back(fmt::format("{} does not repeat the code", errors.code_header));
  }
  if (differences.empty() && context.info.error_schema) {
    const Json no_body;
    differences = lines_of(context.info.error_schema->validate(exchange.json ? *exchange.json : no_body));
  }
  const std::string expected = "the contract's error body";
  if (differences.empty()) return passed(expected);
  return failed(
      expected,
      fmt::format("{} with {}", exchange.status(), exchange.json ? "another body" : "a body that is not JSON"),
      std::move(differences));
}

Verdict judge_unsuffixed_code(const AssertionContext& context) {
  const auto& location = context.contract.errors.code;
  const auto code = location && context.exchange.status() >= 400 ? context.exchange.text_at(*location) : std::nullopt;
  return code ? pass_if(!ends_in_version(*code), "a code that ends in no version", *code) : not_applicable();
}

/// 501 is how HTTP lets a server turn down a method.
Verdict judge_no_server_error(const AssertionContext& context) {
  const auto status = context.exchange.status();
  return pass_if(status < 500 || (status == 501 && context.exchange.intent.endpoint == nullptr), "no 5xx",
                 shown_status(context.contract, context.exchange));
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
