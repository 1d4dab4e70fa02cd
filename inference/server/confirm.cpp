#include "inference/server/confirm.hpp"

#include <fmt/core.h>

#include "harness/selectors/selectors.hpp"

namespace pinproof::inference {
namespace {

/// Whether a second try gives the same, so that chance is not taken for a version's doing.
bool is_steady(const InferenceState& state, const Reply& reply) {
  auto probe = reply.probe;
  probe.is_repeat = true;
  return state.prober.send(probe).looks_like(reply);
}

bool makes_a_difference(const InferenceState& state, const SelectorCandidate& lead, const std::string& endpoint,
                        const std::string& value) {
  const auto& reply = send_by(state, endpoint, std::span(&lead, 1), value);
  if (!reply.succeeded()) return false;
  const auto& bad = send_by(state, endpoint, std::span(&lead, 1), nonsense);
  return !reply.looks_like(bad) && (!bad.succeeded() || (is_steady(state, reply) && is_steady(state, bad)));
}

}  // namespace

const Reply& send_by(const InferenceState& state, const std::string& endpoint, std::span<const SelectorCandidate> leads,
                     const std::string& value) {
  Probe probe{.endpoint = endpoint, .value = value};
  for (const auto& lead : leads) probe.via.push_back(lead.selector);
  return state.prober.send(probe);
}

bool confirm(InferenceState& state, const SelectorCandidate& lead, const std::vector<std::string>& endpoints,
             const std::vector<std::string>& values) {
  for (const auto& value : values) {
    for (const auto& endpoint : endpoints) {
      if (!makes_a_difference(state, lead, endpoint, value)) continue;
      state.observed.selectors = {lead.selector};
      state.good_value = value;
      state.saw(Topic::select, fmt::format("{} selects the version; {}", lead.selector.describe(), lead.reason));
      return true;
    }
  }
  return false;
}

}  // namespace pinproof::inference
