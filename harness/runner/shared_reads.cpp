#include "harness/runner/shared_reads.hpp"

#include <algorithm>
#include <map>

namespace pinproof::harness {

void SharedReads::rewind() {
  for (auto& entry : entries_) entry.is_taken = false;
}

SharedReads::Read* SharedReads::take(const HttpRequest& request) {
  const auto entry = std::ranges::find_if(
      entries_, [&](const Entry& it) { return !it.is_taken && it.read.exchange.request == request; });
  if (entry == entries_.end()) return nullptr;
  entry->is_taken = true;
  return &entry->read;
}

SharedReads::Read* SharedReads::keep(const Exchange& exchange) {
  constexpr std::size_t most_bytes = std::size_t{4} << 20U;
  // A set may give a scenario a write, after which the stored responses are out of date.
  if (!is_safe(exchange.request)) clear();
  // One server error should not fail every check of the endpoint, unless each of them gets it.
  if (!is_safe(exchange.request) || exchange.status() >= 500) return nullptr;
  if (bytes_ + exchange.response.body.size() > most_bytes) return nullptr;
  bytes_ += exchange.response.body.size();
  entries_.push_back({.read = {exchange}});
  return &entries_.back().read;
}

std::vector<std::vector<const Case*>> group_by_shared_reads(std::span<const Case* const> cases) {
  std::vector<std::vector<const Case*>> groups;
  std::map<const Endpoint*, std::size_t> positions;
  for (const auto* planned : cases) {
    const auto* endpoint = planned->shared_endpoint();
    const auto position =
        endpoint != nullptr ? positions.try_emplace(endpoint, groups.size()).first->second : groups.size();
    if (position == groups.size()) groups.emplace_back();
    groups[position].push_back(planned);
  }
  return groups;
}

}  // namespace pinproof::harness
