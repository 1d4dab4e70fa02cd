#include "mockserver/service.hpp"

#include "formats/text/collect.hpp"
#include "mockserver/control/control.hpp"
#include "mockserver/pipeline/pipeline.hpp"
#include "mockserver/state/instance.hpp"
#include "mockserver/state/nearest.hpp"

namespace pinproof::mock {
namespace {

bool is_for_no_endpoint(const Trace& trace) {
  return trace.endpoint == nullptr && trace.problem &&
         (trace.routing.endpoints.empty() || trace.problem->kind == ErrorKind::method_not_allowed);
}

void record_outcome(Instance& instance, const Call& call, const Outcome& outcome) {
  auto entry = journal_entry(call, outcome);
  if (is_for_no_endpoint(outcome.trace)) entry.nearest = nearest_endpoint(call, outcome.trace);
  if (instance.options.log) instance.options.log(log_line(entry));
  instance.journal.add(entry, content_of_request(call));
}

}  // namespace

Service::Service(const std::shared_ptr<const Contract>& contract, const ServiceOptions& options)
    : instance_(std::make_unique<Instance>(*contract, options)) {}

Service::~Service() = default;

transport::Reply Service::handle(const HttpRequest& request, transport::ConnectionInfo link) {
  if (is_control_request(request)) return {handle_control(*instance_, request)};
  const auto deployment = instance_->deployment();
  Call call = instance_->call_for(request, *deployment->api);
  call.link = link;
  Outcome outcome = handle_or_disrupt(instance_->disruptions, deployment->handler, call);
  record_outcome(*instance_, call, outcome);
  instance_->client.observe(call, outcome, date_of(instance_->options.system_clock()));
  return {std::move(outcome.response), outcome.delay, outcome.drop};
}

HttpResponse Service::reject(const HttpRequest& request, int status, std::string_view detail) {
  if (is_control_request(request)) return control_error(status, detail);
  const auto deployment = instance_->deployment();
  const Call call = instance_->call_for(request, *deployment->api);
  Outcome outcome = mock::reject(call, inspect(call), {kind_for_status(status), std::string(detail), {}, status});
  record_outcome(*instance_, call, outcome);
  return std::move(outcome.response);
}

std::vector<Credential> Service::credentials() const {
  const auto keys = instance_->state.keys.read();
  return collect(keys->all(), [](const auto& key) { return Credential{key->name, key->secret}; });
}

std::vector<ServedOperation> Service::documented_operations() const {
  const auto deployment = instance_->deployment();
  std::vector<ServedOperation> operations;
  for (const auto& endpoint : deployment->api->contract.endpoints) {
    if (endpoint.is_documented()) operations.push_back({endpoint.name, endpoint.resource});
  }
  return operations;
}

reports::Report Service::client_verdict() const {
  return instance_->client.verdict(instance_->deployment()->api->contract, instance_->now());
}

}  // namespace pinproof::mock
