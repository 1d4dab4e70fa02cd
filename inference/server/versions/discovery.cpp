#include <algorithm>

#include <fmt/core.h>

#include "inference/server/state.hpp"
#include "inference/server/versions/locations.hpp"

namespace pinproof::inference {
namespace {

/// A contract promises that discovery answers at every version, with the echo.
bool answers_at_both_ends(const InferenceState& state, const std::string& endpoint) {
  if (state.selector()->is_in_path()) {
    return !state.observed.echo || state.echoed(state.ask_without_version(endpoint));
  }
  return std::ranges::all_of(std::vector{state.floor(), state.current()}, [&](const Version& version) {
    const auto& reply = state.ask(endpoint, version.text);
    return reply.succeeded() && (!state.observed.echo || state.echoed(reply));
  });
}

Endpoint endpoint_of_document(const InferenceState& state, const std::string& path) {
  Endpoint endpoint{.name = "GET " + path, .path = {path}};
  endpoint.needs_key = !state.prober.send({.endpoint = path, .credential = Probe::Credential::none}).succeeded();
  endpoint.versioned = !state.selector()->is_in_path() && state.ask(path, nonsense).is_refused();
  return endpoint;
}

}  // namespace

void find_discovery(InferenceState& state) {
  for (const auto* document : state.documents) {
    const auto [floor, current, supported] = range_locations_in(state, *document);
    if (!floor && !current && !supported) continue;
    const auto& path = document->probe.endpoint;
    state.saw(Topic::discovery, fmt::format("GET {} tells the versions", path));
    if (!answers_at_both_ends(state, path)) {
      state.unsure(Topic::discovery, "it does not take a version as the other routes do, so it is left out");
      continue;
    }
    state.observed.endpoints = {endpoint_of_document(state, path)};
    state.observed.discovery = {.endpoint = "GET " + path, .current = current, .floor = floor, .supported = supported};
    if (state.trails.size() > 1 && !state.selector()->is_in_path()) {
      std::erase_if(state.trails, [&](const EndpointSamples& trail) { return trail.target == path; });
    }
    return;
  }
}

}  // namespace pinproof::inference
