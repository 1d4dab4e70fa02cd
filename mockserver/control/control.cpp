#include "mockserver/control/control.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/http/url.hpp"
#include "formats/text/text.hpp"
#include "mockserver/control/access.hpp"
#include "mockserver/control/command.hpp"

namespace pinproof::mock {
namespace control {
namespace {

constexpr std::string_view root = "/_pinproof";

Json show_health(const Command& command) { return {{"status", "ok"}, {"contract", command.api.contract.name}}; }

Json reset_mock(const Command& command) {
  command.body.allow_keys({});
  command.mock.reset();
  return show_health(command);
}

struct Endpoint {
  std::string method;
  PathTemplate path;
  Json (*run)(const Command& command);
  int status = 200;
};

const std::vector<Endpoint>& endpoints() {
  static const std::vector<Endpoint> all{
      {"GET", {"/health"}, show_health},
      {"POST", {"/reset"}, reset_mock},
      {"GET", {"/clock"}, show_clock},
      {"PUT", {"/clock"}, set_clock},
      {"POST", {"/clock/advance"}, advance_clock},
      {"GET", {"/versions"}, show_versions},
      {"POST", {"/versions/release"}, release_version},
      {"GET", {"/keys"}, list_keys},
      {"POST", {"/keys"}, create_key, 201},
      {"PATCH", {"/keys/{name}"}, pin_key},
      {"POST", {"/keys/{name}/rotate"}, rotate_key},
      {"GET", {"/records/{name}"}, list_seeds},
      {"POST", {"/records/{name}"}, add_seeds, 201},
      {"PUT", {"/records/{name}"}, replace_seeds},
      {"GET", {"/disruptions"}, list_disruptions},
      {"POST", {"/disruptions"}, add_disruption, 201},
      {"DELETE", {"/disruptions"}, clear_disruptions},
      {"GET", {"/journal"}, show_journal},
      {"DELETE", {"/journal"}, clear_journal},
      {"GET", {"/verdict"}, show_verdict},
  };
  return all;
}

HttpResponse json_answer(int status, const Json& body) {
  return {status, {{{"Content-Type", "application/json"}, {"Cache-Control", "no-store"}}}, dump_json(body) + "\n"};
}

/// Parsed as a document, so that 1.10 stays 1.10 and an error shows its position.
Node read_body(const HttpRequest& request) {
  if (trim(request.body).empty()) return Node::mapping({}, {});
  if (!parse_json(request.body)) throw InputError("the body is not JSON");
  return parse_document("body", request.body);
}

HttpResponse dispatch(Instance& instance, const HttpRequest& request) {
  const auto path = path_of(request.target).substr(root.size());
  const std::string_view method = request.method == "HEAD" ? "GET" : request.method.c_str();
  std::vector<std::string> allowed;
  for (const auto& endpoint : endpoints()) {
    const auto parameters = endpoint.path.match(path);
    if (!parameters) continue;
    allowed.push_back(endpoint.method);
    if (endpoint.method != method) continue;
    const auto deployment = instance.deployment();
    const auto name = parameters->empty() ? "" : parameters->front().value;
    return json_answer(endpoint.status, endpoint.run({instance, request, *deployment->api, name,
                                                      parse_query(query_of(request.target)), read_body(request)}));
  }
  if (allowed.empty()) return control_error(404, "the control API has nothing at this path");
  auto response = control_error(405, "this path takes " + one_of(allowed));
  response.headers.add("Allow", join(allowed, ", "));
  return response;
}

}  // namespace
}  // namespace control

bool is_control_request(const HttpRequest& request) {
  const std::string_view target = request.target;
  return target.starts_with(control::root) && target.substr(control::root.size()).starts_with('/');
}

HttpResponse answer_control(Instance& instance, const HttpRequest& request) {
  try {
    control::demand_access(request, instance.options.control_token);
    return control::dispatch(instance, request);
  } catch (const control::Failure& failure) {
    return control_error(failure.status, failure.what());
  } catch (const InputError& mistake) {
    return control_error(400, mistake.what());
  }
}

HttpResponse control_error(int status, std::string_view message) {
  auto response = control::json_answer(status, {{"error", message}});
  if (status == 401) response.headers.add("WWW-Authenticate", "Bearer realm=\"pinproof\"");
  return response;
}

}  // namespace pinproof::mock
