#pragma once

#include <deque>
#include <map>
#include <tuple>
#include <vector>

#include "compat/finder/difference.hpp"
#include "compat/finder/schemas/schema_step.hpp"
#include "compat/finder/uses.hpp"

namespace pinproof::compat {

/// Compares each pair of schemas once, even if many operations use it or it is in a cycle. Then finds the operations
/// that each difference affects. Does not recurse, so a long chain of references cannot overflow the stack.
class SchemaGraph {
 public:
  SchemaGraph(References& before, References& after, Differences& differences)
      : flatteners_{SchemaFlattener(before), SchemaFlattener(after)}, differences_(differences) {}

  Flatteners& flatteners() { return flatteners_; }

  void compare(const SchemaPair& schemas, SharedUse use);
  /// Call once, after every `compare`.
  void attribute_uses();

 private:
  using Vertex = Reachability::Vertex;
  /// Compares either two flat schemas or two variants.
  struct Task {
    Vertex vertex;
    Step step;
    std::pair<const FlatSchema*, const FlatSchema*> flat_schemas;
    std::pair<const Variant*, const Variant*> variants;
  };
  using Key = std::tuple<const void*, const void*, Type, Type, Context>;

  Vertex vertex_for(const SchemaPair& schemas);
  Vertex vertex_for(const Variant& before, const Variant& after, const Step& parent);
  Vertex vertex_for(const Key& key, Task task);
  void run(Task task);

  Flatteners flatteners_;
  Differences& differences_;
  std::map<Key, Vertex> vertices_;
  Reachability::Edges next_;
  std::vector<Reachability::Root> roots_;
  /// Each difference's index, with a vertex at which it was found.
  std::vector<std::pair<std::size_t, Vertex>> findings_;
  std::deque<Task> tasks_;
};

}  // namespace pinproof::compat
