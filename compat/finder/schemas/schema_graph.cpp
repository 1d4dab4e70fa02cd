#include "compat/finder/schemas/schema_graph.hpp"

#include <utility>

#include "formats/text/collect.hpp"

namespace pinproof::compat {
namespace {

/// A schema is usually in a few pairs, but two cycles of different lengths pair every schema with every other.
std::size_t max_pairs(const Flatteners& flatteners) {
  return 50'000 + (20 * (flatteners.before.schemas_read() + flatteners.after.schemas_read()));
}

std::string label_of(const Constraints& constraints) {
  return constraints.parts.empty() ? "" : constraints.parts[0].label;
}

/// A change inside a named schema is reported under that name. A switch to another schema is reported where it is used.
std::string report_label(const std::string& before, const std::string& after, const std::string& fallback_label) {
  return before == after && !after.empty() ? after : fallback_label;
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
  const auto& before = flatteners_.before.read(schemas.before);
  const auto& after = flatteners_.after.read(schemas.after);
  return vertex_for({&before, &after, Type::null, Type::null, schemas.context},
                    {.step = {schemas.context, report_label(before.label, after.label, schemas.fallback_label)},
                     .flat_schemas = {&before, &after}});
}

SchemaGraph::Vertex SchemaGraph::vertex_for(const Variant& before, const Variant& after, const Step& parent) {
  const auto subject = report_label(label_of(*before.constraints), label_of(*after.constraints), parent.subject);
  return vertex_for({before.constraints, after.constraints, before.type, after.type, parent.context},
                    {.step = {parent.context, subject}, .variants = {&before, &after}});
}

SchemaGraph::Vertex SchemaGraph::vertex_for(const Key& key, Task task) {
  const auto [entry, is_new] = vertices_.try_emplace(key, next_.size());
  if (!is_new) return entry->second;
  if (vertices_.size() > max_pairs(flatteners_)) {
    throw InputError(task.flat_schemas.second ? task.flat_schemas.second->place : task.variants.second->place,
                     "the schemas of the two OpenAPI documents pair up in too many ways to compare");
  }
  task.vertex = entry->second;
  next_.emplace_back();
  tasks_.push_back(std::move(task));
  return entry->second;
}

void SchemaGraph::run(Task task) {
  auto& step = task.step;
  if (const auto [before, after] = task.variants; !before) {
    compare_flat_schemas(*task.flat_schemas.first, *task.flat_schemas.second, flatteners_, step);
  } else {
    compare_paired_variants(*before, *after, flatteners_, step);
  }
  for (auto& difference : step.differences)
    findings_.emplace_back(differences_.add(std::move(difference)), task.vertex);
  auto next = collect(step.schemas, [&](const auto& schemas) { return vertex_for(schemas); });
  for (const auto& [before, after] : step.variants) next.push_back(vertex_for(*before, *after, step));
  next_[task.vertex] = std::move(next);
}

void SchemaGraph::attribute_uses() {
  if (findings_.empty()) return;
  const auto reachability = std::make_shared<const Reachability>(next_, std::move(roots_));
  for (const auto& [index, vertex] : findings_) {
    auto& difference = differences_.at(index);
    difference.reachability = reachability;
    difference.regions.insert(reachability->region_of(vertex));
  }
}

}  // namespace pinproof::compat
