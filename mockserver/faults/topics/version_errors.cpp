#include <nlohmann/json.hpp>

#include "mockserver/faults/features.hpp"
#include "mockserver/faults/middleware.hpp"
#include "mockserver/faults/rewrite.hpp"
#include "mockserver/faults/topics.hpp"
#include "mockserver/pipeline/request/routing.hpp"
#include "mockserver/pipeline/response/error_response.hpp"

namespace pinproof::mock::faults {
namespace {

const ErrorPromise& promise_for(const Call& call, const Outcome& outcome) {
  return call.contract().errors.promise(promised_kind(call.contract(), outcome.trace.problem->kind));
}

template <auto ErrorPromise::* Part, ErrorKind Kind = ErrorKind::unsupported>
bool error_has(const Contract& contract) {
  return (contract.errors.promise(Kind).*Part).has_value();
}

bool promises_more_than_4xx(const Contract& contract) {
  return error_has<&ErrorPromise::status>(contract) || error_has<&ErrorPromise::code>(contract);
}

bool distinguishes_version_errors(const Contract& contract) {
  const ErrorPromise& malformed = contract.errors.promise(ErrorKind::malformed);
  const ErrorPromise& unsupported = contract.errors.promise(ErrorKind::unsupported);
  return (malformed.status && malformed.status != unsupported.status) ||
         (malformed.code && malformed.code != unsupported.code);
}

void make_bare_404(const Call& /*call*/, Outcome& outcome) {
  outcome.response.status = 404;
  outcome.response.body.clear();
  outcome.response.headers.remove("Content-Type");
}

void make_405(const Call& call, Outcome& outcome) {
  outcome.response.status = 405;
  outcome.response.headers.set("Allow", call.request->method);
}

void make_redirect(const Call& /*call*/, Outcome& outcome) {
  outcome.response.status = 302;
  outcome.response.headers.set("Location", "/docs/versions");
}

void make_other_status(const Call& /*call*/, Outcome& outcome) {
  outcome.response.status = outcome.response.status == 400 ? 422 : 400;
}

void make_other_code(const Call& call, Outcome& outcome) {
  set_error_code(call.contract().errors, outcome.response, "bad_request");
}

void drop_range(const Call& call, Outcome& outcome) {
  erase(outcome.response, promise_for(call, outcome).floor);
  erase(outcome.response, promise_for(call, outcome).current);
}

void report_stale_range(const Call& call, Outcome& outcome) {
  const VersionSet& supported = supported_for(call.contract(), outcome.trace.routing);
  const auto stale = supported.before(supported.current(call.today()), call.today());
  if (stale) overwrite(outcome.response, promise_for(call, outcome).current, stale->text);
}

void drop_supported(const Call& call, Outcome& outcome) {
  erase(outcome.response, promise_for(call, outcome).supported);
}
void report_stale_supported(const Call& call, Outcome& outcome) {
  shorten_list(outcome.response, promise_for(call, outcome).supported);
}

}  // namespace

std::vector<Fault> version_errors() {
  return {
      {"refusal-is-bare-404", "A bad version gives 404 with no body.", promises_more_than_4xx,
       modifying(is_rejected, make_bare_404)},
      {"refusal-is-405", "A bad version gives a 405 that allows the request's method.", rejects_unsupported,
       modifying(is_rejected, make_405)},
      {"refusal-is-200", "A bad version gives an error body with status 200.", rejects_unsupported,
       setting_status(is_rejected, 200)},
      {"refusal-is-500", "An unsupported version gives 500.", has_range,
       rejecting(is_unsupported, ErrorKind::internal)},
      {"refusal-is-redirect", "An unsupported version is redirected to the docs.", has_range,
       modifying(is_unsupported, make_redirect)},
      {"refusal-wrong-status", "An unsupported version gets the wrong 4xx status.",
       with<has_range, error_has<&ErrorPromise::status>>, modifying(is_unsupported, make_other_status)},
      {"refusal-wrong-code", "An unsupported version gets the wrong error code.",
       with<has_range, error_has<&ErrorPromise::code>>, modifying(is_unsupported, make_other_code)},
      {"malformed-wrong-code", "A malformed version gets the wrong error code.",
       error_has<&ErrorPromise::code, ErrorKind::malformed>, modifying(is_malformed, make_other_code)},
      {"malformed-as-unsupported", "A malformed version is rejected as unsupported.", distinguishes_version_errors,
       rejecting(is_malformed, ErrorKind::unsupported)},
      {"refusal-without-range", "A version error omits the floor and the newest version.",
       error_has<&ErrorPromise::current>, modifying(is_rejected, drop_range)},
      {"refusal-stale-range", "The newest version in a version error is one behind.",
       with<error_has<&ErrorPromise::current>, has_several_versions>, modifying(is_rejected, report_stale_range)},
      {"supported-list-missing", "A version error omits the list of supported versions.",
       error_has<&ErrorPromise::supported>, modifying(is_rejected, drop_supported)},
      {"supported-list-missing-on-malformed", "The error for a malformed version omits the supported versions.",
       error_has<&ErrorPromise::supported, ErrorKind::malformed>, modifying(is_malformed, drop_supported)},
      {"supported-list-stale", "The list of versions in a version error omits the newest.",
       error_has<&ErrorPromise::supported>, modifying(is_rejected, report_stale_supported)},
      {"one-route-unchecked", "One endpoint serves any bad version.", with<rejects_unsupported, has_last_endpoint>,
       misreading(when<is_rejected, is_on_last_endpoint>, as_current)},
      {"one-route-serves-nonsense", "One endpoint serves a malformed version.",
       with<rejects_malformed, has_last_endpoint>, misreading(when<is_malformed, is_on_last_endpoint>, as_current)},
      {"one-route-needs-no-version", "One endpoint serves a request with no version.",
       with<rejects_missing, has_last_endpoint>,
       only(when<fails_as<ErrorKind::missing>, is_on_last_endpoint>,
            handling([](const Call& call, const Handler& next) {
              return handle_at(call, next, supported_for(call.contract(), match_target(call)).floor());
            }))},
      {"one-key-unchecked", "Any bad version is served for one API key.", with<rejects_unsupported, has_several_keys>,
       misreading(when<is_rejected, uses_last_key>, as_current)},
      {"writes-unchecked", "A write is served at any bad version.", with<rejects_unsupported, has_writes>,
       misreading(when<is_rejected, is_write>, as_current)},
  };
}

}  // namespace pinproof::mock::faults
