#include "compat/schema_graph.hpp"

#include <utility>

namespace pinproof::compat {
namespace {

constexpr std::size_t most_schema_pairs = 2'000'000;

const std::string& label_of(const Constraints& constraints) {
  static const std::string none;
  return constraints.parts.empty() ? none : constraints.parts[0].label;
}

/// A change within one named schema is that schema's. A change from one schema to another is their user's.
std::string agreed_label(const std::string& before, const std::string& after, const std::string& site) {
  return before == after && !after.empty() ? after : site;
}

}  // namespace

void SchemaGraph::compare(const SchemaPair& schemas, SharedUse use) {
  roots_.emplace_back(vertex_for(schemas), std::move(use));
  while (!tasks_.empty()) {
    auto task = std::move(tasks_.front());
    tasks_.pop_front();
    run(std::move(task));
  }
}

SchemaGraph::Index SchemaGraph::vertex_for(const SchemaPair& schemas) {
  const auto& before = readers_.before.read(schemas.before);
  const auto& after = readers_.after.read(schemas.after);
  return vertex_for({&before, &after, Type::null, Type::null, schemas.context},
                    {.step = {schemas.context, agreed_label(before.label, after.label, schemas.site)},
                     .outlines = {&before, &after}});
}

SchemaGraph::Index SchemaGraph::vertex_for(const Variant& before, const Variant& after, const Step& parent) {
  const auto subject = agreed_label(label_of(*before.constraints), label_of(*after.constraints), parent.subject);
  return vertex_for({before.constraints, after.constraints, before.type, after.type, parent.context},
                    {.step = {parent.context, subject}, .variants = {&before, &after}});
}

SchemaGraph::Index SchemaGraph::vertex_for(const Key& key, Task task) {
  const auto [entry, is_new] = indexes_.try_emplace(key, vertices_.size());
  if (!is_new) return entry->second;
  if (vertices_.size() == most_schema_pairs) {
    throw InputError("the descriptions' schemas pair up in too many ways to compare");
  }
  task.vertex = entry->second;
  vertices_.emplace_back();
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
  Vertex vertex;
  for (auto& difference : step.differences) vertex.differences.push_back(differences_.add(std::move(difference)));
  for (const auto& schemas : step.schemas) vertex.next.push_back(vertex_for(schemas));
  for (const auto& [before, after] : step.variants) vertex.next.push_back(vertex_for(*before, *after, step));
  vertices_[task.vertex] = std::move(vertex);
}

/// Drops the edges that lead to no difference, which are nearly all of them.
void SchemaGraph::prune() {
  std::vector<std::vector<Index>> previous(vertices_.size());
  std::vector<bool> matters(vertices_.size());
  std::vector<Index> pending;
  for (Index index = 0; index < vertices_.size(); ++index) {
    for (const auto next : std::exchange(vertices_[index].next, {})) previous[next].push_back(index);
    matters[index] = !vertices_[index].differences.empty();
    if (matters[index]) pending.push_back(index);
  }
  for (std::size_t done = 0; done < pending.size(); ++done) {
    const auto index = pending[done];
    for (const auto user : previous[index]) {
      vertices_[user].next.push_back(index);
      if (!matters[user]) pending.push_back(user);
      matters[user] = true;
    }
  }
}

void SchemaGraph::attribute_uses() {
  prune();
  std::vector<const void*> reached_from(vertices_.size());
  for (const auto& root : roots_) {
    std::vector<Index> pending{root.first};
    reached_from[root.first] = &root;
    for (std::size_t done = 0; done < pending.size(); ++done) {
      const auto& vertex = vertices_[pending[done]];
      for (const auto difference : vertex.differences) differences_.attribute(difference, root.second);
      for (const auto next : vertex.next) {
        if (std::exchange(reached_from[next], &root) != &root) pending.push_back(next);
      }
    }
  }
}

}  // namespace pinproof::compat
