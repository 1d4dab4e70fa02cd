#include "mockserver/reshaping/reshaper.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

#include "mockserver/reshaping/edits.hpp"
#include "mockserver/reshaping/values.hpp"

namespace pinproof::mock {
namespace {

template <typename Owner>
const BodySpec& layout_for(const Owner& owner, Direction direction) {
  return direction == Direction::request ? owner.request : owner.response;
}

}  // namespace

/// One traversal of one body.
struct Reshaper::Pass {
  Direction direction;
  const Version& version;
  bool moves_only = false;
  std::optional<std::string> problem;

  bool takes(const Change& change) const {
    return change.applies_to(direction) && (!moves_only || std::holds_alternative<edit::Move>(change.edit));
  }
};

Reshaper::Reshaper(const Contract& contract) {
  for (const auto& resource : contract.resources) resources_[resource.name] = &resource;
  for (const auto& change : contract.changes) changes_[change.owner].push_back(&change);
}

std::optional<std::string> Reshaper::upgrade(const Endpoint& endpoint, Direction direction, const Version& from,
                                             Json& body) const {
  Pass pass{direction, from};
  if (endpoint.versioned) go_up(pass, endpoint.name, layout_for(endpoint, direction), body);
  return pass.problem;
}

void Reshaper::downgrade(const Endpoint& endpoint, Direction direction, const Version& to, Json& body) const {
  Pass pass{direction, to};
  if (endpoint.versioned) go_down(pass, endpoint.name, layout_for(endpoint, direction), body);
}

void Reshaper::respell(const Endpoint& endpoint, const Version& version, Json& body) const {
  if (!endpoint.versioned) return;
  Pass pass{Direction::request, version, /*moves_only=*/true};
  go_up(pass, endpoint.name, endpoint.request, body);
  go_down(pass, endpoint.name, endpoint.request, body);
}

std::span<const Change* const> Reshaper::changes_after(std::string_view owner, const Version& version) const {
  const auto found = changes_.find(owner);
  if (found == changes_.end()) return {};
  const auto& changes = found->second;
  return {std::ranges::upper_bound(changes, version, {}, &Change::version), changes.end()};
}

// A BodySpec locates resources in the newest shape, so an upgrade visits them last and a downgrade visits them first.

void Reshaper::go_up(Pass& pass, std::string_view owner, const BodySpec& layout, Json& value) const {
  for (const Change* change : changes_after(owner, pass.version)) {
    if (!pass.takes(*change)) continue;
    if (auto problem = apply_edit(change->edit, value)) pass.problem = std::move(problem);
  }
  go_inside(&Reshaper::go_up, pass, layout, value);
}

void Reshaper::go_down(Pass& pass, std::string_view owner, const BodySpec& layout, Json& value) const {
  go_inside(&Reshaper::go_down, pass, layout, value);
  const auto changes = changes_after(owner, pass.version);
  std::for_each(changes.rbegin(), changes.rend(), [&](const Change* change) {
    if (pass.takes(*change)) undo_edit(change->edit, value);
  });
}

void Reshaper::go_inside(Step step, Pass& pass, const BodySpec& layout, Json& value) const {
  for (const auto& nested : layout.nested) {
    const Resource& resource = *resources_.at(nested.resource);
    for_each_at(value, nested.at,
                [&](Json& inner) { (this->*step)(pass, resource.name, layout_for(resource, pass.direction), inner); });
  }
}

}  // namespace pinproof::mock
