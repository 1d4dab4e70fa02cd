#include "mockserver/service.hpp"

#include "mockserver/control/control.hpp"
#include "mockserver/instance.hpp"
#include "mockserver/pipeline.hpp"

namespace pinproof::mock {

struct Service::Parts : Instance {
  using Instance::Instance;

  void record(const Call& call, const Answer& answer) {
    auto entry = journal_entry(call, answer);
    if (options.log) options.log(log_line(entry));
    journal.add(std::move(entry));
  }
};

Service::Service(const std::shared_ptr<const Contract>& contract, const ServiceOptions& options)
    : parts_(std::make_unique<Parts>(*contract, options)) {}

Service::~Service() = default;

Reply Service::handle(const HttpRequest& request, std::uint64_t connection) {
  if (is_control_request(request)) return {answer_control(*parts_, request)};
  const auto deployment = parts_->deployment();
  Call call = parts_->call_for(request, *deployment->api);
  call.connection = connection;
  Answer answer = answer_or_disrupt(parts_->disruptions, deployment->handler, call);
  parts_->record(call, answer);
  parts_->client.observe(call, answer, date_of(system_now()));
  return {std::move(answer.response), answer.delay, answer.drop};
}

HttpResponse Service::reject(const HttpRequest& request, int status, std::string_view detail) {
  if (is_control_request(request)) return control_error(status, detail);
  const auto deployment = parts_->deployment();
  const Call call = parts_->call_for(request, *deployment->api);
  Answer answer = refuse(call, examine(call), {kind_for_status(status), std::string(detail), {}, status});
  parts_->record(call, answer);
  return std::move(answer.response);
}

std::vector<Credential> Service::credentials() const {
  std::vector<Credential> credentials;
  const auto keys = parts_->state.keys.read();
  for (const auto& key : keys->all()) credentials.push_back({key->name, key->secret});
  return credentials;
}

reports::Report Service::client_verdict() const {
  return parts_->client.verdict(parts_->deployment()->api->contract, parts_->now());
}

}  // namespace pinproof::mock
