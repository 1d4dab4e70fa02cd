#include <algorithm>

#include <nlohmann/json.hpp>

#include "formats/http/url.hpp"
#include "formats/text/text.hpp"
#include "mockserver/faults/features.hpp"
#include "mockserver/faults/rewrite.hpp"
#include "mockserver/faults/topics.hpp"
#include "mockserver/faults/wraps.hpp"
#include "mockserver/pipeline/lifecycle.hpp"
#include "mockserver/pipeline/links.hpp"
#include "mockserver/pipeline/pipeline.hpp"

namespace pinproof::mock::faults {
namespace {

using Dialect = Lifecycle::Dialect;
constexpr Scope is_gone = fails_as<ErrorKind::gone>;

bool has_successor(const Contract& contract) {
  return std::ranges::any_of(contract.deprecations,
                             [](const Deprecation& it) { return !it.successor.empty() && it.code.empty(); });
}
bool deprecates_endpoint(const Contract& contract) {
  return std::ranges::any_of(contract.deprecations, [](const Deprecation& it) {
    return !it.endpoint.empty() && it.successor.starts_with('/');
  });
}
bool deprecates_version(const Contract& contract) {
  return std::ranges::any_of(contract.deprecations, [](const Deprecation& it) { return it.version.has_value(); });
}
bool announces(const Contract& contract) { return has_sunset(contract) && contract.lifecycle.dialect != Dialect::none; }
bool announces_dates(const Contract& contract) {
  return announces(contract) && contract.lifecycle.dialect != Dialect::boolean;
}
bool links_successor(const Contract& contract) { return has_successor(contract) && !contract.lifecycle.link.empty(); }
bool promises_notice(const Contract& contract) { return announces(contract) && contract.promises.notice_days; }

bool deprecates_linked_pages(const Contract& contract) {
  return links_successor(contract) && std::ranges::any_of(contract.endpoints, [&](const Endpoint& endpoint) {
           const auto covers = [&](const Deprecation& it) { return it.version || it.endpoint == endpoint.name; };
           return has_second_page(contract, endpoint) && endpoint.paging->link_header &&
                  std::ranges::any_of(contract.deprecations, covers);
         });
}

/// The deprecation is announced, and its sunset has not passed.
bool is_deprecated(const Call& call, const Trace& trace) {
  return trace.deprecation != nullptr && !trace.deprecation->is_over(call.now);
}
bool has_next_page(const Call& /*call*/, const Trace& trace) { return trace.next_page.has_value(); }

bool is_successor(const Call& call, const Trace& /*trace*/) {
  return std::ranges::count(call.contract().deprecations, path_of(call.request->target), &Deprecation::successor) > 0;
}

Answer as_never_there(const Call& call, const Handler& /*next*/) {
  Trace trace = examine(call);
  trace.deprecation = nullptr;
  return refuse(call, std::move(trace), {ErrorKind::not_found, "There is nothing at this path."});
}

Answer as_before_sunset(const Call& call, const Handler& next) {
  Call earlier = call;
  earlier.now = *examine(call).deprecation->sunset - std::chrono::seconds(1);
  Answer answer = next(earlier);
  answer.response.headers.set("Date", format_http_date(call.now));
  return answer;
}

void forget_successors(Contract& contract) {
  for (auto& it : contract.deprecations) it.successor = it.guide = "";
}

void speak_other_dialect(Contract& contract) {
  Dialect& dialect = contract.lifecycle.dialect;
  dialect = dialect == Dialect::rfc9745 ? Dialect::http_date : Dialect::rfc9745;
}

void drop_lifecycle(const Call& call, Answer& answer) {
  answer.response.headers.remove("Deprecation");
  answer.response.headers.remove("Sunset");
  remove_link(answer.response.headers, call.contract().lifecycle.link);
}

void drop_successor_link(const Call& call, Answer& answer) {
  remove_link(answer.response.headers, call.contract().lifecycle.link);
}
void drop_next_link(const Call& /*call*/, Answer& answer) { remove_link(answer.response.headers, "next"); }

template <std::string (*Text)(const Deprecation& deprecation)>
void rewrite_sunset(const Call& /*call*/, Answer& answer) {
  if (answer.response.headers.has("Sunset")) answer.response.headers.set("Sunset", Text(*answer.trace.deprecation));
}
std::string as_iso_date(const Deprecation& it) { return format_instant(*it.sunset); }
std::string before_announcement(const Deprecation& it) {
  return format_http_date(it.announced.value_or(Instant{}) - std::chrono::days(1));
}
std::string a_day_late(const Deprecation& it) { return format_http_date(*it.sunset + std::chrono::days(1)); }

/// Moves the sunset to one day before the end of the promised notice period.
Answer on_short_notice(const Call& call, const Handler& next) {
  Answer answer = next(call);
  Deprecation hasty = *answer.trace.deprecation;
  hasty.sunset = hasty.announced.value_or(call.now) + std::chrono::days(*call.contract().promises.notice_days - 1);
  Trace trace = answer.trace;
  trace.deprecation = &hasty;
  drop_lifecycle(call, answer);
  stamp_lifecycle(call, trace, answer.response.headers);
  return answer;
}

void announce_on_successor(const Call& call, Answer& answer) {
  Trace trace = answer.trace;
  trace.deprecation =
      &*std::ranges::find(call.contract().deprecations, path_of(call.request->target), &Deprecation::successor);
  stamp_lifecycle(call, trace, answer.response.headers);
}

Answer announced_once(Memory& memory, const Call& call, const Handler& next) {
  Answer answer = next(call);
  if (memory.keep(call.request->target, "")) drop_lifecycle(call, answer);
  return answer;
}

void empty_last_field(Json& record) {
  if (!record.empty()) record.back() = nullptr;
}

void link_to_itself(const Call& call, Answer& answer) {
  drop_successor_link(call, answer);
  add_link(answer.response.headers, path_of(call.request->target), call.contract().lifecycle.link);
}

void drop_link_brackets(const Call& /*call*/, Answer& answer) {
  const auto link = answer.response.headers.get("Link");
  if (link) answer.response.headers.set("Link", replace_all(replace_all(*link, "<", ""), ">", ""));
}

std::string in_utc(const Deprecation& it) { return replace_all(format_http_date(*it.sunset), "GMT", "UTC"); }

void set_sunset_tomorrow(const Call& call, Answer& answer) {
  answer.response.headers.set("Sunset", format_http_date(call.now + std::chrono::days(1)));
}

bool has_own_header(const Contract& contract) {
  return !contract.lifecycle.own_header.empty() && !contract.deprecations.empty();
}
void drop_own_header(const Call& call, Answer& answer) {
  answer.response.headers.remove(call.contract().lifecycle.own_header);
}

}  // namespace

std::vector<Fault> deprecation() {
  return {
      {"not-found-after-sunset", "After its sunset an endpoint returns 404, not 410.", has_sunset,
       only(is_gone, answering(as_never_there))},
      {"served-after-sunset", "After its sunset an endpoint is still served.", has_sunset,
       only(is_gone, answering(as_before_sunset))},
      {"gone-before-sunset", "A deprecated endpoint returns 410 before its sunset.", has_sunset,
       refusing(is_deprecated, ErrorKind::gone)},
      {"gone-without-successor", "A 410 does not link to the successor.", with<has_sunset, has_successor>,
       only(is_gone, believing(forget_successors))},
      {"deprecation-missing", "A deprecated endpoint has no Deprecation header.", announces,
       dropping_header(is_deprecated, "Deprecation")},
      {"deprecation-true", "Deprecation is true, not a date.", announces_dates,
       believing([](Contract& contract) { contract.lifecycle.dialect = Dialect::boolean; })},
      {"deprecation-in-other-dialect", "Deprecation has a date in the wrong format.", announces_dates,
       believing(speak_other_dialect)},
      {"deprecation-wrong-date", "Deprecation confuses the announcement and the sunset.", announces_dates,
       believing([](Contract& contract) { contract.lifecycle.dated_at_sunset = !contract.lifecycle.dated_at_sunset; })},
      {"sunset-missing", "A planned removal has no Sunset.", announces, dropping_header(is_deprecated, "Sunset")},
      {"sunset-as-iso-date", "Sunset is an ISO date.", announces, altering(is_deprecated, rewrite_sunset<as_iso_date>)},
      {"sunset-before-deprecation", "Sunset is earlier than Deprecation.", announces_dates,
       altering(is_deprecated, rewrite_sunset<before_announcement>)},
      {"sunset-a-day-late", "Sunset is the day after the removal.", announces,
       altering(is_deprecated, rewrite_sunset<a_day_late>)},
      {"short-notice", "The sunset comes a day too soon after the announcement.", promises_notice,
       only(is_deprecated, answering(on_short_notice))},
      {"successor-link-missing", "A deprecated endpoint has no link to its successor.", links_successor,
       altering(is_deprecated, drop_successor_link)},
      {"successor-link-to-itself", "The link to the successor leads back to the deprecated endpoint.",
       with<links_successor, deprecates_endpoint>, altering(is_deprecated, link_to_itself)},
      {"successor-not-found", "The successor of a deprecated endpoint returns 404.",
       with<takes_version, deprecates_endpoint>, refusing(is_successor, ErrorKind::not_found)},
      {"successor-deprecated-too", "The successor has the old endpoint's Deprecation and Sunset.",
       with<announces, deprecates_endpoint, promises<&Promises::documented_deprecations>>,
       altering(is_successor, announce_on_successor)},
      {"successor-link-replaces-next", "The link to the successor overwrites the paging link.", deprecates_linked_pages,
       altering(is_deprecated, drop_next_link)},
      {"next-link-replaces-successor", "The paging link overwrites the link to the successor.", deprecates_linked_pages,
       altering(when<is_deprecated, has_next_page>, drop_successor_link)},
      {"lifecycle-missing-on-errors", "A deprecated endpoint's errors omit the lifecycle headers.",
       with<announces, has_keys>, altering(when<is_deprecated, is_error>, drop_lifecycle)},
      {"lifecycle-missing-on-later-page", "Only a list's first page has the lifecycle headers.",
       with<announces, deprecates_linked_pages>, altering(when<is_deprecated, is_later_page>, drop_lifecycle)},
      {"lifecycle-missing-on-one-route", "One endpoint of a deprecated version omits the lifecycle headers.",
       with<announces, deprecates_version, has_last_endpoint>,
       altering(when<is_deprecated, is_on_last_endpoint>, drop_lifecycle)},
      {"lifecycle-told-once", "Only the first request for a URL gets the lifecycle headers.", announces,
       only(is_deprecated, remembering(announced_once))},
      {"deprecated-field-emptied", "A deprecated endpoint returns null for a field.", with<takes_version, has_sunset>,
       editing_records(is_deprecated, empty_last_field)},
      {"link-without-brackets", "A deprecated endpoint's links have no angle brackets.", links_successor,
       altering(is_deprecated, drop_link_brackets)},
      {"sunset-in-utc", "Sunset ends in UTC, not GMT.", announces, altering(is_deprecated, rewrite_sunset<in_utc>)},
      {"sunset-brought-forward", "Sunset is always tomorrow.", announces, altering(is_deprecated, set_sunset_tomorrow)},
      {"floor-given-sunset", "The oldest version has a Sunset.", promises<&Promises::floor_stays>,
       altering(is_at_floor, set_sunset_tomorrow)},
      {"deprecation-flag-missing", "A deprecated endpoint omits the provider's own deprecation header.", has_own_header,
       altering(is_deprecated, drop_own_header)},
  };
}

}  // namespace pinproof::mock::faults
