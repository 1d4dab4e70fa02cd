#include "mockserver/pipeline/cors.hpp"

#include <algorithm>

#include "mockserver/faults/features.hpp"
#include "mockserver/faults/rewrite.hpp"
#include "mockserver/faults/topics.hpp"
#include "mockserver/faults/wraps.hpp"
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

Answer demanding_version_of_preflight(const Call& call, const Handler& next) {
  if (!is_preflight(*call.request)) return next(call);
  return refuse(call, examine(call), {ErrorKind::missing, usual_message(ErrorKind::missing)});
}

Answer forbidding_version_header(const Call& call, const Handler& next) {
  Answer answer = next(call);
  remove_member(answer.response.headers, "Access-Control-Allow-Headers",
                call.contract().first_explicit_selector()->name);
  return answer;
}

Answer demanding_key_of_preflight(const Call& call, const Handler& next) {
  if (!is_preflight(*call.request)) return next(call);
  return refuse(call, examine(call), {ErrorKind::unauthenticated, usual_message(ErrorKind::unauthenticated)});
}

template <void (*Alter)(Headers&)>
Answer altering_preflight(const Call& call, const Handler& next) {
  Answer answer = next(call);
  if (is_preflight(*call.request)) Alter(answer.response.headers);
  return answer;
}

void allow_no_origin(Headers& headers) { headers.remove("Access-Control-Allow-Origin"); }
void allow_other_origin(Headers& headers) { headers.set("Access-Control-Allow-Origin", "https://other.example"); }
void allow_origin_twice(Headers& headers) { headers.add("Access-Control-Allow-Origin", "*"); }
void garble_methods(Headers& headers) { headers.set("Access-Control-Allow-Methods", "GET POST DELETE"); }
void garble_header_names(Headers& headers) { headers.add("Access-Control-Allow-Headers", "Accept; Content-Type"); }

void hide_echo(const Call& call, Answer& answer) {
  remove_member(answer.response.headers, exposed, call.contract().echo->header);
}

void hide_source(const Call& call, Answer& answer) {
  remove_member(answer.response.headers, exposed, call.contract().echo->source_header);
}

void hide_lifecycle(const Call& /*call*/, Answer& answer) {
  for (const auto* name : {"Deprecation", "Sunset"}) remove_member(answer.response.headers, exposed, name);
}

}  // namespace

std::vector<Fault> cors() {
  return {
      {"preflight-needs-version", "A preflight is rejected because it has no version.", selects_by_own_header,
       answering(demanding_version_of_preflight)},
      {"preflight-forbids-header", "A preflight does not allow the version header.", selects_by_own_header,
       answering(forbidding_version_header)},
      {"preflight-needs-key", "A preflight is rejected because it has no API key.", with<selects_by_own_header, has_keys>,
       answering(demanding_key_of_preflight)},
      {"preflight-allows-no-origin", "A preflight has no Access-Control-Allow-Origin.", selects_by_own_header,
       answering(altering_preflight<allow_no_origin>)},
      {"preflight-allows-other-origin", "A preflight allows a different origin than the request's.",
       selects_by_own_header, answering(altering_preflight<allow_other_origin>)},
      {"preflight-allows-origin-twice", "A preflight has Access-Control-Allow-Origin twice.", selects_by_own_header,
       answering(altering_preflight<allow_origin_twice>)},
      {"preflight-methods-malformed", "A preflight separates its methods with spaces.", selects_by_own_header,
       answering(altering_preflight<garble_methods>)},
      {"preflight-headers-malformed", "A preflight has a semicolon among its header names.", selects_by_own_header,
       answering(altering_preflight<garble_header_names>)},
      {"echo-not-exposed", "A browser may not read the echo.", has_echo, altering(always, hide_echo)},
      {"source-not-exposed", "A browser may not read the source header.", has_source, altering(always, hide_source)},
      {"lifecycle-not-exposed", "A browser may not read Deprecation and Sunset.",
       with<takes_version, sends_lifecycle_headers>, altering(always, hide_lifecycle)},
  };
}

}  // namespace pinproof::mock::faults
