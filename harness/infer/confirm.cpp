#include "harness/infer/confirm.hpp"

#include <fmt/core.h>

#include "harness/wire/selectors.hpp"

namespace pinproof::harness::infer {
namespace {

/// Whether a second try gives the same, so that chance is not taken for a version's doing.
bool is_steady(const Inquiry& inquiry, const Reply& reply) {
  auto probe = reply.probe;
  probe.is_repeat = true;
  return inquiry.prober.send(probe).looks_like(reply);
}

bool makes_a_difference(const Inquiry& inquiry, const Lead& lead, const std::string& route, const std::string& value) {
  const auto& reply = send_by(inquiry, route, std::span(&lead, 1), value);
  if (!reply.succeeded()) return false;
  const auto& bad = send_by(inquiry, route, std::span(&lead, 1), nonsense);
  return !reply.looks_like(bad) && (!bad.succeeded() || (is_steady(inquiry, reply) && is_steady(inquiry, bad)));
}

}  // namespace

const Reply& send_by(const Inquiry& inquiry, const std::string& route, std::span<const Lead> leads,
                     const std::string& value) {
  Probe probe{.route = route, .value = value};
  for (const auto& lead : leads) probe.via.push_back(lead.selector);
  return inquiry.prober.send(probe);
}

bool confirm(Inquiry& inquiry, const Lead& lead, const std::vector<std::string>& routes,
             const std::vector<std::string>& values) {
  for (const auto& value : values) {
    for (const auto& route : routes) {
      if (!makes_a_difference(inquiry, lead, route, value)) continue;
      inquiry.seen.selectors = {lead.selector};
      inquiry.good_value = value;
      inquiry.saw(Topic::select, fmt::format("{} selects the version; {}", describe(lead.selector), lead.reason));
      return true;
    }
  }
  return false;
}

}  // namespace pinproof::harness::infer
