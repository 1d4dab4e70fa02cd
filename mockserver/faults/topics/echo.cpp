#include <algorithm>

#include "mockserver/faults/features.hpp"
#include "mockserver/faults/topics.hpp"
#include "mockserver/faults/wraps.hpp"
#include "mockserver/pipeline/resolve.hpp"

namespace pinproof::mock::faults {
namespace {

bool echoes_on_401(const Contract& contract) {
  return has_echo(contract) && has_keys(contract) && contract.echo->on_unauthenticated;
}
bool echoes_on_refusals(const Contract& contract) { return has_echo(contract) && contract.echo->on_version_errors; }
bool echo_has_template(const Contract& contract) {
  return has_echo(contract) && !contract.echo->format.around("").empty();
}
bool echoes_inflection(const Contract& contract) { return has_echo(contract) && contract.echo->shows_inflection; }

bool echo_can_differ_from_request(const Contract& contract) {
  const Scheme& scheme = contract.versions.scheme;
  const bool has_spellings =
      scheme.v_prefix || scheme.ignore_patch || scheme.wildcards || !contract.versions.aliases.empty();
  return has_echo(contract) && (has_spellings || echoes_inflection(contract));
}

void drop_echo(const Call& call, Answer& answer) { answer.response.headers.remove(call.contract().echo->header); }
void drop_source(const Call& call, Answer& answer) {
  answer.response.headers.remove(call.contract().echo->source_header);
}

void echo_text(const Call& call, Answer& answer, std::string_view text) {
  const Echo& promised = *call.contract().echo;
  if (answer.response.headers.has(promised.header)) {
    answer.response.headers.set(promised.header, promised.format.around(text));
  }
}

std::string current_for_echo(const Call& call, const Answer& answer) {
  return call.contract().echo->format.value_of(
      supported_for(call.contract(), answer.trace.routing).current(call.today()));
}

void echo_current(const Call& call, Answer& answer) { echo_text(call, answer, current_for_echo(call, answer)); }
void echo_request(const Call& call, Answer& answer) { echo_text(call, answer, answer.trace.resolution.sent); }

void echo_current_too(const Call& call, Answer& answer) {
  const Echo& promised = *call.contract().echo;
  answer.response.headers.add(promised.header, promised.format.around(current_for_echo(call, answer)));
}

void echo_without_template(const Call& call, Answer& answer) {
  const Echo& promised = *call.contract().echo;
  answer.response.headers.set(promised.header, promised.format.value_of(answer.trace.resolution.version));
}

void name_first_source(const Call& call, Answer& answer) {
  answer.response.headers.set(call.contract().echo->source_header, call.contract().selectors.front().label);
}

void name_last_source(const Call& call, Answer& answer) {
  answer.response.headers.set(call.contract().echo->source_header, call.contract().selectors.back().label);
}

bool names_own_pin(const Call& call, const Trace& trace) {
  return names_version(call, trace) && is_served(call, trace) && trace.caller.key &&
         trace.resolution.version == pin_of(*trace.caller.key, call.contract().versions.supported, call.today());
}

void name_pin_as_source(const Call& call, Answer& answer) {
  answer.response.headers.set(call.contract().echo->source_header, call.contract().pin_selector()->label);
}

void move_service_version(const Call& /*call*/, Answer& answer) {
  answer.response.headers.set("Server", "gateway");
  answer.response.headers.set("X-Service-Version", "1.4.2");
}

}  // namespace

std::vector<Fault> echo() {
  return {
      {"echo-missing", "No response has the echo.", has_echo, altering(always, drop_echo)},
      {"echo-missing-on-401", "A 401 omits the echo.", echoes_on_401, altering(lacks_key, drop_echo)},
      {"echo-missing-on-bad-key", "The 401 for a wrong API key omits the echo.", echoes_on_401,
       altering(fails_as<ErrorKind::invalid_key>, drop_echo)},
      {"echo-missing-on-404", "A 404 omits the echo.", has_echo, altering(fails_as<ErrorKind::not_found>, drop_echo)},
      {"echo-missing-on-405", "A 405 omits the echo.", has_echo,
       altering(fails_as<ErrorKind::method_not_allowed>, drop_echo)},
      {"echo-missing-on-410", "A 410 omits the echo.", with<has_echo, has_sunset>,
       altering(fails_as<ErrorKind::gone>, drop_echo)},
      {"echo-missing-on-400", "The 400 for a bad body or page omits the echo.", with<has_echo, has_writes>,
       altering(fails_as<ErrorKind::invalid_request>, drop_echo)},
      {"echo-missing-on-refusals", "A version error omits the echo.", echoes_on_refusals,
       altering(is_refused, drop_echo)},
      {"echo-missing-on-head", "The response to HEAD omits the echo.", has_echo, altering(is_head, drop_echo)},
      {"echo-missing-on-delete", "The response to DELETE omits the echo.", with<has_echo, has_writes>,
       altering(does<Endpoint::Operation::remove>, drop_echo)},
      {"echo-missing-on-later-page", "Only a list's first page has the echo.", with<has_echo, has_pages>,
       altering(is_later_page, drop_echo)},
      {"echo-missing-on-one-route", "One endpoint omits the echo.", with<has_echo, has_last_endpoint>,
       altering(is_on_last_endpoint, drop_echo)},
      {"echo-missing-unless-asked", "Only a request that sends a version gets the echo.",
       with<has_echo, takes_version_field, implies_version>, altering(names_no_version, drop_echo)},
      {"echo-always-current", "The echo always has the newest version.",
       with<has_echo, has_several_versions>, altering(always, echo_current)},
      {"echo-wrong-on-errors", "An error's echo has the newest version.", with<has_echo, has_several_versions>,
       altering(when<is_error, is_below_current>, echo_current)},
      {"echo-repeats-request", "The echo has the requested version, not the served one.", echo_can_differ_from_request,
       altering(when<is_served, names_version>, echo_request)},
      {"echo-doubled", "A second echo has the newest version.", with<has_echo, has_several_versions>,
       altering(is_below_current, echo_current_too)},
      {"echo-misspelled", "The echo omits the text around its version.", echo_has_template,
       altering(is_served, echo_without_template)},
      {"source-missing", "No response has the source header.", has_source, altering(always, drop_source)},
      {"source-missing-on-errors", "An error omits the source header.", has_source,
       altering(is_error, drop_source)},
      {"source-always-first", "The source header always reports the first selector.", has_source,
       altering(always, name_first_source)},
      {"source-hides-pin", "The source header reports the default when the pin was used.",
       with<has_source, selects_by<Selector::Kind::key>, selects_by<Selector::Kind::fallback>>,
       altering(chosen_by<Selector::Kind::key>, name_last_source)},
      {"source-hides-default", "The source header reports the pin when the default was used.",
       with<has_source, selects_by<Selector::Kind::key>, selects_by<Selector::Kind::fallback>>,
       altering(chosen_by<Selector::Kind::fallback>, name_pin_as_source)},
      {"source-prefers-pin", "The source header reports the pin when the request sends the pinned version.",
       with<has_source, selects_by<Selector::Kind::key>>, altering(names_own_pin, name_pin_as_source)},
      {"service-version-misplaced", "The service's version is not in Server, but in another header.",
       promises<&Promises::version_in_server>, altering(always, move_service_version)},
  };
}

}  // namespace pinproof::mock::faults
