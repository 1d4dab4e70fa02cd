#include "contract/shapes/versioned_body.hpp"

#include <set>

#include <nlohmann/json.hpp>

namespace pinproof::shape_check {

std::vector<const VersionedBody*> VersionedBody::with_nested() const {
  std::vector<const VersionedBody*> owners{this};
  std::set<const VersionedBody*> visited{this};
  for (std::size_t next = 0; next < owners.size(); ++next) {
    for (const auto& each : owners[next]->nested_) {
      if (visited.insert(each.owner).second) owners.push_back(each.owner);
    }
  }
  return owners;
}

const Stage& VersionedBody::at(const Version& version) const {
  // Versions between the same changes share a stage, so a range of dates needs only a few.
  auto changes_made = history_.stage_of(version);
  for (const auto& each : nested_) {
    if (each.at.empty()) changes_made += each.owner->history_.stage_of(version);
  }
  const std::scoped_lock lock(mutex_);
  auto stage = stages_.find(changes_made);
  if (stage == stages_.end()) stage = stages_.emplace(changes_made, build(version)).first;
  return stage->second;
}

void VersionedBody::undo_changes_after(SchemaRewinder& rewinder, const Version& version) const {
  for (const auto& each : nested_) {
    // If the whole body is one resource, the endpoint's own schema follows that resource's changes.
    each.at.empty() ? each.owner->undo_changes_after(rewinder, version) : rewinder.clear_constraints(each.at);
  }
  const auto stage = history_.stage_of(version);
  for (auto index = history_.newest(); index > stage; --index) rewinder.undo(*history_.changes()[index - 1]);
}

Stage VersionedBody::build(const Version& version) const {
  Stage stage;
  std::optional<SchemaRewinder> rewinder;
  if (spec_.schema) {
    undo_changes_after(rewinder.emplace(*spec_.schema), version);
    stage.schema = Schema::compile(rewinder->finished());
  }
  stage.rules = field_rules(history_, history_.stage_of(version), rewinder ? &*rewinder : nullptr);
  for (const auto& each : nested_) {
    if (const auto trace = history_.trace_back(each.at, version)) {
      stage.nested.push_back({each.owner, each.at, trace->at});
    }
  }
  return stage;
}

}  // namespace pinproof::shape_check
