#include "mockserver/pipeline/response/cors.hpp"

#include <algorithm>

#include "mockserver/faults/features.hpp"
#include "mockserver/faults/middleware.hpp"
#include "mockserver/faults/rewrite.hpp"
#include "mockserver/faults/topics.hpp"
#include "mockserver/pipeline/pipeline.hpp"

namespace pinproof::mock::faults {
namespace {

constexpr const char* exposed = "Access-Control-Expose-Headers";

bool selects_by_own_header(const Contract& contract) {
  return takes_version(contract) && contract.first_explicit_selector()->has_own_header();
}

bool sends_lifecycle_headers(const Contract& contract) {
  return contract.lifecycle.dialect != Lifecycle::Dialect::none &&
         std::ranges::any_of(contract.deprecations, [](const Deprecation& it) { return it.code.empty(); });
}

template <ErrorKind Kind>
Outcome reject_preflight(const Call& call, const Handler& next) {
  if (!is_preflight(*call.request)) return next(call);
  return reject(call, inspect(call), {Kind, default_message(Kind)});
}

Outcome forbid_version_header(const Call& call, const Handler& next) {
  Outcome outcome = next(call);
  remove_member(outcome.response.headers, "Access-Control-Allow-Headers",
                call.contract().first_explicit_selector()->name);
  return outcome;
}

template <void (*Modify)(Headers&)>
Outcome modify_preflight(const Call& call, const Handler& next) {
  Outcome outcome = next(call);
  if (is_preflight(*call.request)) Modify(outcome.response.headers);
  return outcome;
}

void allow_no_origin(Headers& headers) { headers.remove("Access-Control-Allow-Origin"); }
void allow_other_origin(Headers& headers) { headers.set("Access-Control-Allow-Origin", "https://other.example"); }
void allow_origin_twice(Headers& headers) { headers.add("Access-Control-Allow-Origin", "*"); }
void garble_methods(Headers& headers) { headers.set("Access-Control-Allow-Methods", "GET POST DELETE"); }
void garble_header_names(Headers& headers) { headers.add("Access-Control-Allow-Headers", "Accept; Content-Type"); }

template <std::string Echo::* Header>
void hide(const Call& call, Outcome& outcome) {
  remove_member(outcome.response.headers, exposed, (*call.contract().echo).*Header);
}

void hide_lifecycle(const Call& /*call*/, Outcome& outcome) {
  for (const auto* name : {"Deprecation", "Sunset"}) remove_member(outcome.response.headers, exposed, name);
}

}  // namespace

std::vector<Fault> cors() {
  return {
      {"preflight-needs-version", "A preflight is rejected because it has no version.", selects_by_own_header,
       handling(reject_preflight<ErrorKind::missing>)},
      {"preflight-forbids-header", "A preflight does not allow the version header.", selects_by_own_header,
       handling(forbid_version_header)},
      {"preflight-needs-key", "A preflight is rejected because it has no API key.",
       with<selects_by_own_header, has_keys>, handling(reject_preflight<ErrorKind::unauthenticated>)},
      {"preflight-allows-no-origin", "A preflight has no Access-Control-Allow-Origin.", selects_by_own_header,
       handling(modify_preflight<allow_no_origin>)},
      {"preflight-allows-other-origin", "A preflight allows a different origin than the request's.",
       selects_by_own_header, handling(modify_preflight<allow_other_origin>)},
      {"preflight-allows-origin-twice", "A preflight has Access-Control-Allow-Origin twice.", selects_by_own_header,
       handling(modify_preflight<allow_origin_twice>)},
      {"preflight-methods-malformed", "A preflight separates its methods with spaces.", selects_by_own_header,
       handling(modify_preflight<garble_methods>)},
      {"preflight-headers-malformed", "A preflight has a semicolon among its header names.", selects_by_own_header,
       handling(modify_preflight<garble_header_names>)},
      {"echo-not-exposed", "A browser may not read the echo.", has_echo, modifying(always, hide<&Echo::header>)},
      {"source-not-exposed", "A browser may not read the source header.", has_source,
       modifying(always, hide<&Echo::source_header>)},
      {"lifecycle-not-exposed", "A browser may not read Deprecation and Sunset.",
       with<takes_version, sends_lifecycle_headers>, modifying(always, hide_lifecycle)},
  };
}

}  // namespace pinproof::mock::faults
