#include "contract/shapes/owner.hpp"

#include <set>

#include <nlohmann/json.hpp>

namespace pinproof::shaping {

std::vector<const Owner*> Owner::with_all_inner() const {
  std::vector<const Owner*> owners{this};
  std::set<const Owner*> has_data{this};
  for (std::size_t next = 0; next < owners.size(); ++next) {
    for (const auto& each : owners[next]->inner_) {
      if (has_data.insert(each.owner).second) owners.push_back(each.owner);
    }
  }
  return owners;
}

const Stage& Owner::at(const Version& version) const {
  // Versions between the same changes share a stage, so a range of dates needs only a few.
  auto changes_made = history_.stage_of(version);
  for (const auto& each : inner_) {
    if (each.at.empty()) changes_made += each.owner->history_.stage_of(version);
  }
  const std::scoped_lock lock(mutex_);
  auto stage = stages_.find(changes_made);
  if (stage == stages_.end()) stage = stages_.emplace(changes_made, build(version)).first;
  return stage->second;
}

void Owner::take_back(SchemaDraft& draft, const Version& version) const {
  for (const auto& each : inner_) {
    // A route's own schema of a body that is all one resource changes with that resource.
    each.at.empty() ? each.owner->take_back(draft, version) : draft.blank(each.at);
  }
  const auto stage = history_.stage_of(version);
  for (auto index = history_.newest(); index > stage; --index) draft.undo(*history_.changes()[index - 1]);
}

Stage Owner::build(const Version& version) const {
  Stage stage;
  std::optional<SchemaDraft> draft;
  if (layout_.schema) {
    take_back(draft.emplace(*layout_.schema), version);
    stage.schema = Schema::compile(draft->finished());
  }
  stage.rules = field_rules(history_, history_.stage_of(version), draft ? &*draft : nullptr);
  for (const auto& each : inner_) {
    if (const auto trace = history_.trace_back(each.at, version)) {
      stage.inner.push_back({each.owner, each.at, trace->at});
    }
  }
  return stage;
}

}  // namespace pinproof::shaping
