#include "contract/load/endpoint_registry.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "contract/load/address.hpp"
#include "contract/load/values.hpp"
#include "formats/text/text.hpp"

namespace pinproof::reading {

EndpointRegistry::EndpointRegistry(Contract& contract) : contract_(contract) {
  for (const auto& endpoint : contract.endpoints) {
    positions_by_signature_[signature_of(endpoint)].push_back(contract.endpoints.position_of(endpoint));
  }
}

Endpoint& EndpointRegistry::add(Endpoint endpoint, const Node& node) {
  if (const Endpoint* namesake = contract_.endpoint(endpoint.name)) fail_repeated(node, endpoint.name, namesake->place);
  for (const Endpoint* other : alike(endpoint)) {
    if (other->only_under == endpoint.only_under) fail_repeated(node, endpoint.name, other->place);
    if (endpoint.versioned && other->versioned && (!endpoint.only_under || !other->only_under)) {
      node.fail(fmt::format("{} overlaps {}", endpoint.name, other->name),
                "write both with a prefix, or only one without");
    }
  }
  return add_unchecked(std::move(endpoint));
}

Endpoint& EndpointRegistry::add_unchecked(Endpoint endpoint) {
  positions_by_signature_[signature_of(endpoint)].push_back(contract_.endpoints.size());
  return contract_.endpoints.push_back(std::move(endpoint));
}

void EndpointRegistry::respell(Endpoint& endpoint, const Endpoint& other) {
  auto respelled = endpoint;
  respelled.name = other.name;
  respelled.path = other.path;
  contract_.endpoints.replace(endpoint, std::move(respelled));
}

void EndpointRegistry::put_discovery_last() {
  auto endpoints = std::exchange(contract_.endpoints, {});
  positions_by_signature_.clear();
  std::ranges::stable_partition(
      endpoints, [](const Endpoint& endpoint) { return endpoint.operation != Endpoint::Operation::discovery; });
  for (auto& endpoint : endpoints) add_unchecked(std::move(endpoint));
}

Endpoint* EndpointRegistry::same_as(const Endpoint& endpoint) {
  const auto others = alike(endpoint);
  const auto same = std::ranges::find(others, endpoint.only_under, &Endpoint::only_under);
  return same == others.end() ? nullptr : *same;
}

Endpoint* EndpointRegistry::find(const Node& reference) {
  if (Endpoint* named = contract_.endpoints.find(read_written_endpoint(reference).name())) return named;
  const auto wanted = read_endpoint_name(reference, contract_);
  if (Endpoint* same = same_as(wanted)) return same;
  auto candidates = alike(wanted);
  std::erase_if(candidates, [&](const Endpoint* endpoint) {
    return !endpoint->versioned || (endpoint->only_under && wanted.only_under);
  });
  if (candidates.size() > 1) {
    reference.fail(fmt::format("{} is under several prefixes", wanted.name),
                   fmt::format("write {} or {}", candidates[0]->name, candidates[1]->name));
  }
  return candidates.empty() ? nullptr : candidates.front();
}

Endpoint& EndpointRegistry::read_reference(const Node& reference) {
  if (Endpoint* endpoint = find(reference)) return *endpoint;
  std::vector<std::string> names;
  names.reserve(contract_.endpoints.size());
  for (const auto& endpoint : contract_.endpoints) names.push_back(endpoint.name);
  reference.fail(fmt::format("unknown route '{}'", reference.text()),
                 closest(reference.text(), names) ? suggest(reference.text(), names) : "add it under 'routes'");
}

std::vector<Endpoint*> EndpointRegistry::alike(const Endpoint& endpoint) {
  std::vector<Endpoint*> endpoints;
  const auto found = positions_by_signature_.find(signature_of(endpoint));
  if (found == positions_by_signature_.end()) return endpoints;
  for (const auto position : found->second) endpoints.push_back(&contract_.endpoints[position]);
  return endpoints;
}

}  // namespace pinproof::reading
