#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "mockserver/faults/features.hpp"
#include "mockserver/faults/rewrite.hpp"
#include "mockserver/faults/topics.hpp"
#include "mockserver/faults/wraps.hpp"

namespace pinproof::mock::faults {
namespace {

bool has_code(const Contract& contract) { return contract.errors.code.has_value(); }
bool has_message(const Contract& contract) { return contract.errors.message.has_value(); }
bool has_code_header(const Contract& contract) { return !contract.errors.code_header.empty(); }
bool promises_401_code(const Contract& contract) {
  return contract.errors.promise(ErrorKind::unauthenticated).code.has_value();
}
bool is_not_found(const Call& call, const Trace& trace) { return fails_as<ErrorKind::not_found>(call, trace); }

void make_html(const Call& /*call*/, Answer& answer) {
  answer.response.headers.set("Content-Type", "text/html");
  answer.response.body = fmt::format("<h1>{}</h1>", reason_phrase(answer.response.status));
}

void extend_code(const Call& call, Answer& answer, std::string_view ending) {
  const Errors& promised = call.contract().errors;
  const auto code = value_at(answer.response, *promised.code);
  if (!code) return;
  const auto extended = plain_text(*code).append(ending);
  overwrite(answer.response, promised.code, extended);
  if (has_code_header(call.contract())) answer.response.headers.set(promised.code_header, extended);
}

void suffix_code(const Call& call, Answer& answer) { extend_code(call, answer, "_V2"); }
void rename_code(const Call& call, Answer& answer) { extend_code(call, answer, "_ERROR"); }
void drop_code(const Call& call, Answer& answer) { erase(answer.response, call.contract().errors.code); }
void drop_message(const Call& call, Answer& answer) { erase(answer.response, call.contract().errors.message); }
void drop_code_header(const Call& call, Answer& answer) {
  answer.response.headers.remove(call.contract().errors.code_header);
}

void open_all_endpoints(Contract& contract) {
  for (auto& endpoint : contract.endpoints) endpoint.needs_key = false;
}

bool is_unknown_path(const Call& call, const Trace& trace) {
  return is_not_found(call, trace) && trace.routing.endpoints.empty();
}

bool is_unknown_record(const Call& call, const Trace& trace) {
  return is_not_found(call, trace) && trace.endpoint != nullptr;
}

bool has_details(const Contract& contract) {
  return std::ranges::count(contract.endpoints, Endpoint::Operation::read, &Endpoint::operation) > 0;
}

bool is_open_plain_get(const Endpoint& endpoint) {
  return endpoint.is_read() && !endpoint.needs_key && endpoint.versioned &&
         endpoint.operation != Endpoint::Operation::discovery;
}
bool has_open_endpoint(const Contract& contract) {
  return has_keys(contract) && std::ranges::any_of(contract.endpoints, is_open_plain_get);
}

void guard_all_endpoints(Contract& contract) {
  for (auto& endpoint : contract.endpoints) endpoint.needs_key = true;
}

}  // namespace

std::vector<Fault> errors() {
  return {
      {"error-as-html", "A 404 is a web page.", has_code, altering(is_not_found, make_html)},
      {"refusal-as-html", "A version error is a web page.", with<has_code, refuses_unsupported, takes_version_field>,
       altering(is_refused, make_html)},
      {"old-error-without-code", "A 404 at the oldest version has no code.", with<has_code, has_several_versions>,
       altering(when<is_not_found, is_at_floor>, drop_code)},
      {"error-without-message", "A 401 has no message.", with<has_message, has_keys>,
       altering(lacks_key, drop_message)},
      {"code-header-missing", "An error omits the header that repeats its code.", has_code_header,
       altering(is_error, drop_code_header)},
      {"code-has-version-suffix", "The code of a 404 ends in _V2.",
       with<has_code, promises<&Promises::unsuffixed_codes>>, altering(is_not_found, suffix_code)},
      {"code-changes-with-version", "The newest version has a different error code for a 404.",
       with<has_code, promises<&Promises::stable_codes>, has_several_versions>,
       altering(when<is_not_found, is_at_current>, rename_code)},
      {"unauthenticated-wrong-code", "A 401 has the wrong error code.", with<has_code, promises_401_code>,
       altering(lacks_key, rename_code)},
      {"floor-needs-no-key", "The oldest version is served without an API key.", with<has_keys, has_several_versions>,
       only(is_at_floor, believing(open_all_endpoints))},
      {"floor-takes-any-key", "The oldest version is served for an API key that does not exist.",
       with<has_keys, has_several_versions>,
       only(when<is_at_floor, fails_as<ErrorKind::invalid_key>>, believing(open_all_endpoints))},
      {"floor-closes-open-route", "A public endpoint needs an API key at the oldest version.",
       with<has_open_endpoint, has_several_versions>, only(is_at_floor, believing(guard_all_endpoints))},
      {"unknown-path-served", "An unknown path gives 200 at the oldest version.", takes_version,
       setting_status(when<is_unknown_path, is_at_floor>, 200)},
      {"unknown-record-crashes", "An unknown id gives 500 at the oldest version.", has_details,
       setting_status(when<is_unknown_record, is_at_floor>, 500)},
      {"wrong-method-crashes", "An unsupported method gives 500 at the oldest version.", takes_version,
       setting_status(when<fails_as<ErrorKind::method_not_allowed>, is_at_floor>, 500)},
      {"bad-body-crashes", "A body that is not JSON gives 500 at the oldest version.", has_writes,
       setting_status(when<fails_as<ErrorKind::invalid_request>, is_at_floor>, 500)},
  };
}

}  // namespace pinproof::mock::faults
