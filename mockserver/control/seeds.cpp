#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/text/text.hpp"
#include "mockserver/control/command.hpp"
#include "mockserver/pipeline/records.hpp"
#include "mockserver/pipeline/stamp.hpp"

namespace pinproof::mock::control {
namespace {

const Resource& named_resource(const Command& command) {
  std::vector<std::string> names;
  for (const auto& resource : command.api.contract.resources) {
    if (resource.name == command.name) return resource;
    names.push_back(resource.name);
  }
  throw Failure(404,
                fmt::format("unknown resource '{}': {}", shortened(command.name, 60), suggest(command.name, names)));
}

/// The version matters only if each major has its own records.
Version version_in_query(const Command& command) {
  std::string text = "current";
  for (const auto& [name, value] : command.query) {
    if (name != "version") throw InputError(fmt::format("unknown parameter '{}': the only one is 'version'", name));
    text = value;
  }
  return command.served_version(text);
}

/// Stores all of the records or none.
Json store_seeds(const Command& command, bool in_place_of_others) {
  const Resource& resource = named_resource(command);
  command.body.allow_keys({"records"});
  const auto sent = command.body.require("records").as_list();
  const Call call = command.mock.call_for(command.request, command.api);
  Trace trace{request_id_for(call)};
  trace.resolution.version = version_in_query(command);

  const auto store = command.mock.state.store.write();
  Store draft = *store;
  if (in_place_of_others) draft.clear(shelf_of(command.api.contract, resource.name, trace.resolution.version));
  Json stored = Json::array();
  for (const auto& record : sent) {
    Records records(call, trace);
    if (const auto problem = records.add(draft, resource, record.to_json())) {
      throw Failure(usual_status(problem->kind), problem->detail);
    }
    stored.push_back(*records.last());
  }
  *store = std::move(draft);
  return {{"records", std::move(stored)}};
}

}  // namespace

Json list_seeds(const Command& command) {
  const auto shelf = shelf_of(command.api.contract, named_resource(command).name, version_in_query(command));
  const auto held = command.mock.state.store.read()->list(shelf);
  Json records = Json::array();
  for (const auto& stored : held) records.push_back(*stored.record);
  return {{"records", std::move(records)}};
}

Json add_seeds(const Command& command) { return store_seeds(command, false); }

Json replace_seeds(const Command& command) { return store_seeds(command, true); }

}  // namespace pinproof::mock::control
