#include "compat/finder/schemas/schema_graph.hpp"

#include <utility>

namespace pinproof::compat {
namespace {

/// A schema has a few partners at most, but cycles of different lengths pair each schema of one with each of the other.
std::size_t most_pairs(const Readers& readers) {
  return 50'000 + (20 * (readers.before.schemas_read() + readers.after.schemas_read()));
}

std::string label_of(const Constraints& constraints) { return constraints.parts.empty() ? "" : constraints.parts[0].label; }

/// A change within one named schema is that schema's. A change from one schema to another is their user's.
std::string agreed_label(const std::string& before, const std::string& after, const std::string& site) {
  return before == after && !after.empty() ? after : site;
}

}  // namespace

void SchemaGraph::compare(const SchemaPair& schemas, SharedUse use) {
  roots_.push_back({vertex_for(schemas), std::move(use)});
  while (!tasks_.empty()) {
    auto task = std::move(tasks_.front());
    tasks_.pop_front();
    run(std::move(task));
  }
}

SchemaGraph::Vertex SchemaGraph::vertex_for(const SchemaPair& schemas) {
  const auto& before = readers_.before.read(schemas.before);
  const auto& after = readers_.after.read(schemas.after);
  return vertex_for({&before, &after, Type::null, Type::null, schemas.context},
                    {.step = {schemas.context, agreed_label(before.label, after.label, schemas.site)},
                     .outlines = {&before, &after}});
}

SchemaGraph::Vertex SchemaGraph::vertex_for(const Variant& before, const Variant& after, const Step& parent) {
  const auto subject = agreed_label(label_of(*before.constraints), label_of(*after.constraints), parent.subject);
  return vertex_for({before.constraints, after.constraints, before.type, after.type, parent.context},
                    {.step = {parent.context, subject}, .variants = {&before, &after}});
}

SchemaGraph::Vertex SchemaGraph::vertex_for(const Key& key, Task task) {
  const auto [entry, is_new] = vertices_.try_emplace(key, next_.size());
  if (!is_new) return entry->second;
  if (vertices_.size() > most_pairs(readers_)) {
    throw InputError(task.outlines.second ? task.outlines.second->place : task.variants.second->place,
                     "the descriptions' schemas pair up in too many ways to compare");
  }
  task.vertex = entry->second;
  next_.emplace_back();
  tasks_.push_back(std::move(task));
  return entry->second;
}

void SchemaGraph::run(Task task) {
  auto& step = task.step;
  if (const auto [before, after] = task.variants; !before) {
    compare_outlines(*task.outlines.first, *task.outlines.second, readers_, step);
  } else if (!before->values && !after->values) {
    // A list of values says all there is to say, and has been compared with the outlines.
    compare_limits(*before, *after, step);
    compare_structure(*before, *after, readers_, step);
  }
  for (auto& difference : step.differences) finds_.emplace_back(differences_.add(std::move(difference)), task.vertex);
  std::vector<Vertex> next;
  next.reserve(step.schemas.size() + step.variants.size());
  for (const auto& schemas : step.schemas) next.push_back(vertex_for(schemas));
  for (const auto& [before, after] : step.variants) next.push_back(vertex_for(*before, *after, step));
  next_[task.vertex] = std::move(next);
}

void SchemaGraph::attribute_uses() {
  if (finds_.empty()) return;
  const auto reach = std::make_shared<const Reach>(next_, std::move(roots_));
  for (const auto& [index, vertex] : finds_) {
    auto& difference = differences_.at(index);
    difference.reach = reach;
    difference.regions.insert(reach->region_of(vertex));
  }
}

}  // namespace pinproof::compat
