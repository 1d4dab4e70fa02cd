#include <fmt/core.h>

#include "formats/text/text.hpp"
#include "harness/assertions/served_version.hpp"
#include "harness/selectors/selectors.hpp"

namespace pinproof::harness {
namespace {

Verdict judge_echo_of(const AssertionContext& context, const Version& version) {
  const auto& echo = *context.contract.echo;
  const auto wanted = echo.format.serialize(
      echo.shows_last_change ? context.info.last_change_at(context.exchange.intent.endpoint, version) : version);
  const auto got = context.exchange.header(echo.header).value_or("");
  return pass_if(echo.format.has_service_name() ? equal_ignoring_case(got, wanted) : got == wanted,
                 fmt::format("{}: {}", echo.header, wanted), shown_header(context.exchange, echo.header));
}

Verdict judge_source_of(const AssertionContext& context, const Selector& selector) {
  const auto& header = context.contract.echo->source_header;
  return pass_if(context.exchange.header(header) == selector.label, fmt::format("{}: {}", header, selector.label),
                 shown_header(context.exchange, header));
}

bool has_source_header(const Contract& contract) { return contract.echo && !contract.echo->source_header.empty(); }

/// A request with a valid version may still be expected to fail: it has no API key, or its endpoint is not live.
bool expects_success(const AssertionContext& context, const Version& version) {
  const auto* endpoint = context.exchange.intent.endpoint;
  return endpoint == nullptr || ((!endpoint->requires_api_key || context.exchange.has_valid_key()) &&
                                 context.info.is_live(*endpoint, version));
}

Verdict judge_served_text(const AssertionContext& context, const std::string& text) {
  return judge_served(context, context.version(text));
}

Verdict judge_source(const AssertionContext& context, const std::string& name) {
  const auto* selector = find_selector(context.contract, name);
  if (selector == nullptr) {
    throw Skipped(fmt::format("the scenario expects the selector '{}', which the contract does not have", name));
  }
  // `echo-source` reports a missing header.
  if (!has_source_header(context.contract) || !context.exchange.header(context.contract.echo->source_header)) {
    return not_applicable();
  }
  return judge_source_of(context, *selector);
}

/// Like `served`, but a success is enough if nothing in the response shows the version.
Verdict judge_accepted(const AssertionContext& context, const std::string& text) {
  auto verdict = judge_served_text(context, text);
  const bool is_undecided = !verdict.has_passed() && !verdict.has_failed();
  return is_undecided && context.exchange.succeeded() ? passed("success at " + text) : verdict;
}

bool expects_echo(const AssertionContext& context) {
  const auto* endpoint = context.exchange.intent.endpoint;
  if (!context.contract.echo || !context.exchange.intent.version || !reached_the_service(context)) return false;
  return endpoint == nullptr || endpoint->versioned || endpoint->is_discovery();
}

Verdict judge_echo(const AssertionContext& context) {
  return expects_echo(context) ? judge_echo_of(context, *context.exchange.intent.version) : not_applicable();
}

Verdict judge_echo_source(const AssertionContext& context) {
  return expects_echo(context) && has_source_header(context.contract)
             ? judge_source_of(context, *context.exchange.intent.chosen_by)
             : not_applicable();
}

/// The server may choose the value. The contract requires only that the header is present.
Verdict judge_echo_on_version_error(const AssertionContext& context) {
  const auto& echo = context.contract.echo;
  if (!echo || !echo->on_version_errors || !is_version_error(context.exchange) || !reached_the_service(context)) {
    return not_applicable();
  }
  return pass_if(context.exchange.header(echo->header).has_value(),
                 fmt::format("the {} header on a version error too", echo->header),
                 fmt::format("{} with no {} header", context.exchange.status(), echo->header));
}

}  // namespace

std::optional<Version> echoed_version(const AssertionContext& context) {
  const auto& echo = context.contract.echo;
  const auto text = echo ? context.exchange.header(echo->header) : std::nullopt;
  const auto value = text ? echo->format.within(*text) : std::nullopt;
  return value ? version_meant_by(context.info, context.exchange.intent.endpoint, echo->format, *value) : std::nullopt;
}

bool is_version_error(const Exchange& exchange) {
  return !exchange.intent.version && exchange.is_client_error() && exchange.status() != 401;
}

bool reached_the_service(const AssertionContext& context) {
  const auto& exchange = context.exchange;
  const auto& echo = context.contract.echo;
  if (exchange.status() == 401 && echo && !echo->on_unauthenticated) return false;
  const bool is_for_cors =
      exchange.request.method == "OPTIONS" && (exchange.succeeded() || exchange.request.headers.has("Origin"));
  return !is_for_cors && exchange.status() < 500;
}

Verdict judge_served(const AssertionContext& context, const Version& version) {
  const auto& exchange = context.exchange;
  const bool needs_success = expects_success(context, version);
  if (needs_success && !exchange.succeeded()) {
    return failed("success at " + version.text, shown_status(context));
  }
  if (context.contract.echo && exchange.header(context.contract.echo->header)) return judge_echo_of(context, version);
  if (!context.contract.echo && !shape_shows_version(context)) return not_applicable();
  if (!needs_success || !shape_shows_version(context)) {
    return inconclusive("neither an echo nor a change of shape shows which version was served");
  }
  auto shape = judge_shape(context, version);
  return shape.kind == Verdict::Kind::not_applicable
             ? inconclusive("the contract does not know the shape of " + version.text)
             : shape;
}

Vocabulary resolution_vocabulary() {
  return {.assertions = {with_text("served", judge_served_text), with_text("accepted", judge_accepted),
                         with_text("source", judge_source)},
          .invariants = {{"echo", judge_echo},
                         {"echo-source", judge_echo_source},
                         {"echo-on-version-error", judge_echo_on_version_error}}};
}

}  // namespace pinproof::harness
