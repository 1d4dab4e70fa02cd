#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "formats/http/event_stream.hpp"
#include "formats/text/text.hpp"
#include "harness/assertions/served_version.hpp"
#include "harness/selectors/selectors.hpp"

namespace pinproof::harness {
namespace {

/// The text of the echo. In Content-Type, only the part that the echo's template describes.
std::optional<std::string> echo_text(const AssertionContext& context) {
  const auto& echo = context.rules().echo;
  auto text = echo ? context.exchange.text_at(echo->location()) : std::nullopt;
  if (!text || !echo->is_in_content_type()) return text;
  const auto value = echo->format.within_media_type(*text);
  return value ? std::optional(echo->format.around(*value)) : std::nullopt;
}

std::string shown_echo(const AssertionContext& context) {
  const auto& echo = *context.rules().echo;
  if (!echo.header.empty()) return shown_header(context.exchange, echo.header);
  const auto text = echo_text(context);
  return text ? fmt::format("{} is {}", echo.in_body.text(), *text) : echo.in_body.text() + " is missing";
}

/// Unset if the echo depends on the endpoint, and the request has none.
std::optional<Version> version_to_echo(const AssertionContext& context, const Version& version) {
  const auto& intent = context.exchange.intent;
  switch (context.rules().echo->shows) {
    case Echo::Shows::version: return version;
    case Echo::Shows::newest: return context.info.current(intent.on_path);
    case Echo::Shows::last_change: return context.info.last_change_at(intent.on_path, version);
    case Echo::Shows::last_change_of_endpoint: break;
  }
  if (intent.endpoint == nullptr || !context.contract.has_endpoint_at(*intent.endpoint, version)) return std::nullopt;
  return context.info.last_change_to(*intent.endpoint, version);
}

Verdict judge_echo_of(const AssertionContext& context, const Version& version) {
  const auto& echo = *context.rules().echo;
  const auto to_echo = version_to_echo(context, version);
  if (!to_echo) return not_applicable();
  const auto wanted = echo.format.serialize(*to_echo);
  const auto got = echo_text(context).value_or("");
  return pass_if(echo.format.has_service_name() ? equal_ignoring_case(got, wanted) : got == wanted,
                 fmt::format("{}{} {}", echo.header.empty() ? echo.in_body.text() : echo.header,
                             echo.header.empty() ? " is" : ":", wanted),
                 shown_echo(context));
}

/// Whether a body or a Content-Type could have the echo: the response is a success with JSON that has room for it.
bool has_room_for_echo(const Exchange& exchange, const Echo& echo) {
  const auto* endpoint = exchange.intent.endpoint;
  if (!exchange.succeeded() || !exchange.json || endpoint == nullptr || !endpoint->versioned) return false;
  if (echo.is_in_content_type()) return !is_event_stream(exchange.response.headers);
  return exchange.json->is_object() || parse_digits(echo.in_body.tokens.front());
}

Verdict judge_source_of(const AssertionContext& context, const Selector& selector) {
  const auto& header = context.rules().echo->source_header;
  return pass_if(context.exchange.header(header) == selector.label, fmt::format("{}: {}", header, selector.label),
                 shown_header(context.exchange, header));
}

bool has_source_header(const VersionRules& rules) { return rules.echo && !rules.echo->source_header.empty(); }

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
  const auto* selector = find_selector(context.rules(), name);
  if (selector == nullptr) {
    throw Skipped(fmt::format("the scenario expects the selector '{}', which the contract does not have", name));
  }
  // `echo-source` reports a missing header.
  if (!has_source_header(context.rules()) || !context.exchange.header(context.rules().echo->source_header)) {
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
  const auto& echo = context.rules().echo;
  if (!echo || !context.exchange.intent.version || !reached_the_service(context)) return false;
  if (echo->exceptions.cover(context.exchange.status())) return false;
  if (echo->needs_json_body()) return has_room_for_echo(context.exchange, *echo);
  // A discovery endpoint that reports the request's version must have resolved one.
  return endpoint == nullptr || endpoint->versioned ||
         (endpoint->is_discovery() && context.contract.discovery->effective);
}

Verdict judge_echo(const AssertionContext& context) {
  return expects_echo(context) ? judge_echo_of(context, *context.exchange.intent.version) : not_applicable();
}

Verdict judge_echo_source(const AssertionContext& context) {
  return expects_echo(context) && has_source_header(context.rules())
             ? judge_source_of(context, *context.exchange.intent.chosen_by)
             : not_applicable();
}

/// The server may choose the value. The contract requires only that the header is present.
Verdict judge_echo_on_version_error(const AssertionContext& context) {
  const auto& echo = context.rules().echo;
  if (!echo || !echo->on_version_errors || echo->exceptions.cover(context.exchange.status()) ||
      !is_version_error(context.exchange) || !reached_the_service(context)) {
    return not_applicable();
  }
  return pass_if(context.exchange.header(echo->header).has_value(),
                 fmt::format("the {} header on a version error too", echo->header),
                 fmt::format("{} with no {} header", context.exchange.status(), echo->header));
}

/// A server need not name the version in Content-Type. If it does, an older version is right where a date or a ceiling
/// selects whatever was newest then.
Verdict judge_content_type(const AssertionContext& context) {
  const auto& intent = context.exchange.intent;
  if (!intent.version || !intent.chosen_by->is_negotiated() || !context.exchange.succeeded() ||
      (intent.endpoint != nullptr && !intent.endpoint->versioned)) {
    return not_applicable();
  }
  const auto format = intent.chosen_by->media_format();
  const auto value = format.within_media_type(context.exchange.header("Content-Type").value_or(""));
  const auto named = value ? version_meant_by(context.info, intent.on_path, format, *value) : std::nullopt;
  const auto& echo = context.rules().echo;
  if (!named || (echo && echo->is_in_content_type())) return not_applicable();
  const bool may_be_older = context.info.supported(intent.on_path).is_date_range() ||
                            (echo && echo->shows != Echo::Shows::version && echo->shows_served_version());
  return pass_if(named == intent.version || (may_be_older && named < intent.version),
                 "Content-Type: " + format.serialize(*intent.version), shown_header(context.exchange, "Content-Type"));
}

/// The other checks try only the versions that discovery lists. A deployment may lack the newest versions, because it
/// may be older than the contract.
Verdict judge_old_versions_listed(const AssertionContext& context) {
  const auto& info = context.info;
  const auto* endpoint = context.exchange.intent.endpoint;
  if (endpoint == nullptr || !endpoint->is_discovery() || !context.exchange.succeeded()) return not_applicable();
  const auto dropped = filter(context.contract.versions.supported.all(info.today()), [&](const Version& version) {
    return version < info.current(nullptr) && !info.supported(nullptr).contains(version, info.today()) &&
           !info.is_past_sunset(nullptr, version);
  });
  const std::string expected = "every version of the contract up to " + info.current(nullptr).text;
  if (dropped.empty()) return passed(expected);
  const auto ends = dropped.size() == 1 ? dropped.front().text : dropped.front().text + " to " + dropped.back().text;
  return failed(expected, fmt::format("{} fewer: {}", counted(dropped.size(), "version"), ends));
}

}  // namespace

std::optional<Version> echoed_version(const AssertionContext& context) {
  const auto& echo = context.rules().echo;
  const auto text = echo && echo->shows_served_version() ? echo_text(context) : std::nullopt;
  const auto value = text ? echo->format.within(*text) : std::nullopt;
  return value ? version_meant_by(context.info, context.exchange.intent.endpoint, echo->format, *value) : std::nullopt;
}

bool is_version_error(const Exchange& exchange) {
  return !exchange.intent.version && exchange.is_client_error() && exchange.status() != 401;
}

bool reached_the_service(const AssertionContext& context) {
  const auto& exchange = context.exchange;
  const auto& echo = context.rules().echo;
  const bool is_key_error = exchange.status() == 401 || (exchange.key == invalid_key && exchange.is_client_error());
  if (is_key_error && echo && !echo->on_unauthenticated) return false;
  const bool is_for_cors =
      exchange.request.method == "OPTIONS" &&
      ((exchange.succeeded() && exchange.intent.endpoint == nullptr) || exchange.request.headers.has("Origin"));
  return !is_for_cors && exchange.status() < 500;
}

Verdict judge_served(const AssertionContext& context, const Version& version) {
  const auto& exchange = context.exchange;
  if (!context.info.is_in_group(exchange.intent.on_path, version)) return not_applicable();
  const bool needs_success = expects_success(context, version);
  if (needs_success && (!exchange.succeeded() || exchange.has_error_in_success())) {
    return failed("success at " + version.text, shown_status(context));
  }
  const auto& echo = context.rules().echo;
  const bool has_echo =
      echo && echo->shows_served_version() && (!echo->needs_json_body() || has_room_for_echo(exchange, *echo));
  if (has_echo && echo_text(context)) return judge_echo_of(context, version);
  if (!has_echo && !shape_shows_version(context)) return not_applicable();
  if (!needs_success || !shape_shows_version(context)) {
    return inconclusive("neither an echo nor a change of shape shows which version was served");
  }
  auto shape = judge_shape(context, version);
  // The scenario's own hint is about a version that is rejected.
  if (shape.hint.empty()) shape.hint = "if this is intended, correct the version of the change under `changes`";
  return shape.kind == Verdict::Kind::not_applicable
             ? inconclusive("the contract does not know the shape of " + version.text)
             : shape;
}

Vocabulary resolution_vocabulary() {
  return {.assertions = {with_text("served", judge_served_text), with_text("accepted", judge_accepted),
                         with_text("source", judge_source)},
          .invariants = {{"echo", judge_echo},
                         {"echo-source", judge_echo_source},
                         {"old-versions-are-listed", judge_old_versions_listed},
                         {"content-type-matches-version", judge_content_type},
                         {"echo-on-version-error", judge_echo_on_version_error}}};
}

}  // namespace pinproof::harness
