#include <nlohmann/json.hpp>

#include "mockserver/faults/features.hpp"
#include "mockserver/faults/rewrite.hpp"
#include "mockserver/faults/topics.hpp"
#include "mockserver/faults/wraps.hpp"
#include "mockserver/pipeline/error_response.hpp"
#include "mockserver/pipeline/routing.hpp"

namespace pinproof::mock::faults {
namespace {

constexpr Scope is_out_of_range = fails_as<ErrorKind::unsupported>;

const ErrorPromise& promise_for(const Call& call, const Answer& answer) {
  return call.contract().errors.promise(promised_kind(call.contract(), answer.trace.problem->kind));
}

template <auto ErrorPromise::* Part>
bool unsupported_has(const Contract& contract) {
  return (contract.errors.promise(ErrorKind::unsupported).*Part).has_value();
}

template <auto ErrorPromise::* Part>
bool malformed_has(const Contract& contract) {
  return (contract.errors.promise(ErrorKind::malformed).*Part).has_value();
}

bool promises_more_than_4xx(const Contract& contract) {
  return unsupported_has<&ErrorPromise::status>(contract) || unsupported_has<&ErrorPromise::code>(contract);
}

bool tells_refusals_apart(const Contract& contract) {
  const ErrorPromise& malformed = contract.errors.promise(ErrorKind::malformed);
  const ErrorPromise& unsupported = contract.errors.promise(ErrorKind::unsupported);
  return (malformed.status && malformed.status != unsupported.status) ||
         (malformed.code && malformed.code != unsupported.code);
}

void make_bare_404(const Call& /*call*/, Answer& answer) {
  answer.response.status = 404;
  answer.response.body.clear();
  answer.response.headers.remove("Content-Type");
}

void make_405(const Call& call, Answer& answer) {
  answer.response.status = 405;
  answer.response.headers.set("Allow", call.request->method);
}

void make_redirect(const Call& /*call*/, Answer& answer) {
  answer.response.status = 302;
  answer.response.headers.set("Location", "/docs/versions");
}

void make_other_status(const Call& /*call*/, Answer& answer) {
  answer.response.status = answer.response.status == 400 ? 422 : 400;
}

void make_other_code(const Call& call, Answer& answer) {
  const Errors& promised = call.contract().errors;
  overwrite(answer.response, promised.code, "bad_request");
  if (!promised.code_header.empty()) answer.response.headers.set(promised.code_header, "bad_request");
}

void drop_range(const Call& call, Answer& answer) {
  erase(answer.response, promise_for(call, answer).floor);
  erase(answer.response, promise_for(call, answer).current);
}

void tell_stale_range(const Call& call, Answer& answer) {
  const VersionSet& supported = supported_for(call.contract(), answer.trace.routing);
  const auto stale = supported.before(supported.current(call.today()), call.today());
  if (stale) overwrite(answer.response, promise_for(call, answer).current, stale->text);
}

void drop_supported(const Call& call, Answer& answer) { erase(answer.response, promise_for(call, answer).supported); }
void tell_stale_supported(const Call& call, Answer& answer) {
  shorten_list(answer.response, promise_for(call, answer).supported);
}

}  // namespace

std::vector<Fault> refusals() {
  return {
      {"refusal-is-bare-404", "A bad version gives 404 with no body.", promises_more_than_4xx,
       altering(is_refused, make_bare_404)},
      {"refusal-is-405", "A bad version gives a 405 that allows the request's method.", refuses_unsupported,
       altering(is_refused, make_405)},
      {"refusal-is-200", "A bad version gives an error body with status 200.", refuses_unsupported,
       setting_status(is_refused, 200)},
      {"refusal-is-500", "An unsupported version gives 500.", has_range,
       refusing(is_out_of_range, ErrorKind::internal)},
      {"refusal-is-redirect", "An unsupported version is redirected to the docs.", has_range,
       altering(is_out_of_range, make_redirect)},
      {"refusal-wrong-status", "An unsupported version gets the wrong 4xx status.",
       with<has_range, unsupported_has<&ErrorPromise::status>>, altering(is_out_of_range, make_other_status)},
      {"refusal-wrong-code", "An unsupported version gets the wrong error code.",
       with<has_range, unsupported_has<&ErrorPromise::code>>, altering(is_out_of_range, make_other_code)},
      {"malformed-wrong-code", "A malformed version gets the wrong error code.", malformed_has<&ErrorPromise::code>,
       altering(fails_as<ErrorKind::malformed>, make_other_code)},
      {"malformed-as-unsupported", "A malformed version is rejected as unsupported.", tells_refusals_apart,
       refusing(fails_as<ErrorKind::malformed>, ErrorKind::unsupported)},
      {"refusal-without-range", "A version error omits the floor and the newest version.",
       unsupported_has<&ErrorPromise::current>, altering(is_refused, drop_range)},
      {"refusal-stale-range", "The newest version in a version error is one behind.",
       with<unsupported_has<&ErrorPromise::current>, has_several_versions>, altering(is_refused, tell_stale_range)},
      {"supported-list-missing", "A version error omits the list of supported versions.",
       unsupported_has<&ErrorPromise::supported>, altering(is_refused, drop_supported)},
      {"supported-list-missing-on-malformed", "The error for a malformed version omits the supported versions.",
       malformed_has<&ErrorPromise::supported>, altering(fails_as<ErrorKind::malformed>, drop_supported)},
      {"supported-list-stale", "The list of versions in a version error omits the newest.",
       unsupported_has<&ErrorPromise::supported>, altering(is_refused, tell_stale_supported)},
      {"one-route-unchecked", "One endpoint serves any bad version.", with<refuses_unsupported, has_last_endpoint>,
       misreading(when<is_refused, is_on_last_endpoint>, as_current)},
      {"one-route-serves-nonsense", "One endpoint serves a malformed version.", with<refuses_malformed, has_last_endpoint>,
       misreading(when<fails_as<ErrorKind::malformed>, is_on_last_endpoint>, as_current)},
      {"one-route-needs-no-version", "One endpoint serves a request with no version.",
       with<refuses_missing, has_last_endpoint>,
       only(when<fails_as<ErrorKind::missing>, is_on_last_endpoint>,
            answering([](const Call& call, const Handler& next) {
              return answer_at(call, next, supported_for(call.contract(), endpoint_target(call)).floor());
            }))},
      {"one-key-unchecked", "Any bad version is served for one API key.", with<refuses_unsupported, has_several_keys>,
       misreading(when<is_refused, uses_last_key>, as_current)},
      {"writes-unchecked", "A write is served at any bad version.", with<refuses_unsupported, has_writes>,
       misreading(when<is_refused, is_write>, as_current)},
  };
}

}  // namespace pinproof::mock::faults
