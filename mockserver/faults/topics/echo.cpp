#include <algorithm>

#include "mockserver/faults/features.hpp"
#include "mockserver/faults/middleware.hpp"
#include "mockserver/faults/rewrite.hpp"
#include "mockserver/faults/topics.hpp"
#include "mockserver/pipeline/request/resolve.hpp"

namespace pinproof::mock::faults {
namespace {

bool has_pages(const Contract& contract) {
  return std::ranges::any_of(contract.endpoints,
                             [&](const Endpoint& endpoint) { return has_second_page(contract, endpoint); });
}
template <int Status>
bool echoes_on(const Contract& contract) {
  return has_echo(contract) && !contract.echo->exceptions.cover(Status);
}

bool echoes_on_401(const Contract& contract) {
  return echoes_on<401>(contract) && has_keys(contract) && contract.echo->on_unauthenticated;
}
bool echoes_on_version_errors(const Contract& contract) {
  return has_echo(contract) && contract.echo->on_version_errors;
}
bool echo_has_template(const Contract& contract) {
  return has_echo(contract) && !contract.echo->format.around("").empty();
}
bool echoes_last_change(const Contract& contract) {
  return has_echo(contract) && contract.echo->shows == Echo::Shows::last_change;
}

bool echo_can_differ_from_request(const Contract& contract) {
  const Scheme& scheme = contract.versions.scheme;
  const bool has_other_forms =
      scheme.v_prefix || scheme.ignore_patch || scheme.wildcards || !contract.versions.aliases.empty();
  return has_echo(contract) && (has_other_forms || echoes_last_change(contract));
}

void drop_echo(const Call& call, Outcome& outcome) { outcome.response.headers.remove(call.contract().echo->header); }
void drop_source(const Call& call, Outcome& outcome) {
  outcome.response.headers.remove(call.contract().echo->source_header);
}

void echo_text(const Call& call, Outcome& outcome, std::string_view text) {
  const Echo& promised = *call.contract().echo;
  if (outcome.response.headers.has(promised.header)) {
    outcome.response.headers.set(promised.header, promised.format.around(text));
  }
}

std::string current_for_echo(const Call& call, const Outcome& outcome) {
  return call.contract().echo->format.value_of(
      supported_for(call.contract(), outcome.trace.routing).current(call.today()));
}

void echo_current(const Call& call, Outcome& outcome) { echo_text(call, outcome, current_for_echo(call, outcome)); }
void echo_request(const Call& call, Outcome& outcome) { echo_text(call, outcome, outcome.trace.resolution.sent); }

void echo_current_too(const Call& call, Outcome& outcome) {
  const Echo& promised = *call.contract().echo;
  outcome.response.headers.add(promised.header, promised.format.around(current_for_echo(call, outcome)));
}

void echo_without_template(const Call& call, Outcome& outcome) {
  const Echo& promised = *call.contract().echo;
  outcome.response.headers.set(promised.header, promised.format.value_of(outcome.trace.resolution.version));
}

template <const Selector* (VersionRules::*Source)() const>
void report_source(const Call& call, Outcome& outcome) {
  outcome.response.headers.set(call.contract().echo->source_header, (call.contract().*Source)()->label);
}

void report_first_source(const Call& call, Outcome& outcome) {
  outcome.response.headers.set(call.contract().echo->source_header, call.contract().selectors.front().label);
}

template <bool (Selector::*Property)() const>
bool chosen_by(const Call& /*call*/, const Trace& trace) {
  return trace.resolution.chosen_by != nullptr && (trace.resolution.chosen_by->*Property)();
}

bool is_head(const Call& call, const Trace& /*trace*/) { return call.request->method == "HEAD"; }

bool sends_own_pin(const Call& call, const Trace& trace) {
  return sends_version(call, trace) && is_served(call, trace) && trace.caller.key &&
         trace.resolution.version == pin_of(*trace.caller.key, call.contract().versions.supported, call.today());
}

template <Echo::Shows Shows>
bool echo_shows(const Contract& contract) {
  return contract.echo && contract.echo->shows == Shows && has_several_versions(contract);
}

template <Echo::Shows Shows>
void make_echo_show(Contract& contract) {
  contract.echo->shows = Shows;
}

void drop_echo_from_content(const Call& call, Outcome& outcome) {
  const Echo& promised = *call.contract().echo;
  if (!promised.is_in_content_type()) return erase(outcome.response, promised.location());
  outcome.response.headers.set(promised.header, "application/json");
}

void move_service_version(const Call& /*call*/, Outcome& outcome) {
  outcome.response.headers.set("Server", "gateway");
  outcome.response.headers.set("X-Service-Version", "1.4.2");
}

}  // namespace

std::vector<Fault> echo() {
  return {
      {"echo-missing", "No response has the echo.", has_echo, modifying(always, drop_echo)},
      {"echo-missing-on-401", "A 401 omits the echo.", echoes_on_401, modifying(is_unauthenticated, drop_echo)},
      {"echo-missing-on-bad-key", "The 401 for a wrong API key omits the echo.", echoes_on_401,
       modifying(fails_as<ErrorKind::invalid_key>, drop_echo)},
      {"echo-missing-on-404", "A 404 omits the echo.", echoes_on<404>, modifying(is_not_found, drop_echo)},
      {"echo-missing-on-405", "A 405 omits the echo.", echoes_on<405>,
       modifying(fails_as<ErrorKind::method_not_allowed>, drop_echo)},
      {"echo-missing-on-410", "A 410 omits the echo.", with<echoes_on<410>, has_sunset>,
       modifying(fails_as<ErrorKind::gone>, drop_echo)},
      {"echo-missing-on-400", "The 400 for a bad body or page omits the echo.", with<echoes_on<400>, has_writes>,
       modifying(fails_as<ErrorKind::invalid_request>, drop_echo)},
      {"echo-missing-on-refusals", "A version error omits the echo.", echoes_on_version_errors,
       modifying(is_rejected, drop_echo)},
      {"echo-missing-on-head", "The response to HEAD omits the echo.",
       with<has_echo, reads_by_get, without<echo_shows<Echo::Shows::last_change_of_endpoint>>>,
       modifying(is_head, drop_echo)},
      {"echo-missing-on-delete", "The response to DELETE omits the echo.", with<has_echo, has_writes>,
       modifying(is_operation<Endpoint::Operation::remove>, drop_echo)},
      {"echo-missing-on-later-page", "Only a list's first page has the echo.", with<has_echo, has_pages>,
       modifying(is_later_page, drop_echo)},
      {"echo-missing-on-one-route", "One endpoint omits the echo.", with<has_echo, has_last_endpoint>,
       modifying(is_on_last_endpoint, drop_echo)},
      {"echo-missing-unless-asked", "Only a request that sends a version gets the echo.",
       with<has_echo, takes_version_field, implies_version>, modifying(sends_no_version, drop_echo)},
      {"echo-always-current", "The echo always has the newest version.", with<has_echo, has_several_versions>,
       modifying(always, echo_current)},
      {"echo-wrong-on-errors", "An error's echo has the newest version.", with<echoes_on<404>, has_several_versions>,
       modifying(when<is_error, is_below_current>, echo_current)},
      {"echo-repeats-request", "The echo has the requested version, not the served one.", echo_can_differ_from_request,
       modifying(when<is_served, sends_version>, echo_request)},
      {"echo-doubled", "A second echo has the newest version.", with<has_echo, has_several_versions>,
       modifying(is_below_current, echo_current_too)},
      {"echo-misspelled", "The echo omits the text around its version.", echo_has_template,
       modifying(is_served, echo_without_template)},
      {"echo-missing-from-content", "The body or Content-Type omits the echo.", has_echo_in_content,
       modifying(is_served, drop_echo_from_content)},
      {"echo-wrong-in-content", "The echo in the body or in Content-Type always has the newest version.",
       with<has_echo_in_content, has_several_versions>, with_mutated_contract(make_echo_show<Echo::Shows::newest>)},
      {"echo-hides-newest", "The header that should name the newest version has the served one.",
       echo_shows<Echo::Shows::newest>, with_mutated_contract(make_echo_show<Echo::Shows::version>)},
      {"echo-ignores-endpoint", "The echo has the requested version, not the last change to the endpoint.",
       echo_shows<Echo::Shows::last_change_of_endpoint>, with_mutated_contract(make_echo_show<Echo::Shows::version>)},
      {"source-missing", "No response has the source header.", has_source, modifying(always, drop_source)},
      {"source-missing-on-errors", "An error omits the source header.", has_source, modifying(is_error, drop_source)},
      {"source-always-first", "The source header always reports the first selector.", has_source,
       modifying(always, report_first_source)},
      {"source-hides-pin", "The source header reports the default when the pin was used.",
       with<has_source, selects_by_pin, has_default>,
       modifying(chosen_by<&Selector::is_pin>, report_source<&Contract::default_selector>)},
      {"source-hides-default", "The source header reports the pin when the default was used.",
       with<has_source, selects_by_pin, has_default>,
       modifying(chosen_by<&Selector::is_default>, report_source<&Contract::pin_selector>)},
      {"source-prefers-pin", "The source header reports the pin when the request sends the pinned version.",
       with<has_source, selects_by_pin>, modifying(sends_own_pin, report_source<&Contract::pin_selector>)},
      {"service-version-misplaced", "The service's version is not in Server, but in another header.",
       promises<&Promises::version_in_server>, modifying(always, move_service_version)},
  };
}

}  // namespace pinproof::mock::faults
