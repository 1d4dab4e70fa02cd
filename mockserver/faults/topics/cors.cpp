#include "mockserver/steps/cors.hpp"

#include <algorithm>

#include "mockserver/faults/features.hpp"
#include "mockserver/faults/rewrite.hpp"
#include "mockserver/faults/topics.hpp"
#include "mockserver/faults/wraps.hpp"
#include "mockserver/pipeline.hpp"

namespace pinproof::mock::faults {
namespace {

constexpr const char* exposed = "Access-Control-Expose-Headers";

bool selects_by_own_header(const Contract& contract) {
  return takes_version(contract) && contract.first_explicit_selector()->kind == Selector::Kind::header;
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
      {"preflight-needs-version", "A preflight is refused for carrying no version.", selects_by_own_header,
       answering(demanding_version_of_preflight)},
      {"preflight-forbids-header", "A preflight does not allow the version header.", selects_by_own_header,
       answering(forbidding_version_header)},
      {"echo-not-exposed", "A browser may not read the echo.", has_echo, altering(always, hide_echo)},
      {"source-not-exposed", "A browser may not read which selector chose.", has_source, altering(always, hide_source)},
      {"lifecycle-not-exposed", "A browser may not read Deprecation and Sunset.",
       with<takes_version, sends_lifecycle_headers>, altering(always, hide_lifecycle)},
  };
}

}  // namespace pinproof::mock::faults
