#pragma once

#include <deque>
#include <map>
#include <tuple>
#include <vector>

#include "compat/finder/difference.hpp"
#include "compat/finder/schemas/schema_step.hpp"
#include "compat/finder/uses.hpp"

namespace pinproof::compat {

/// Compares each pair of schemas once, however many operations reach it and whatever cycles it is part of, and then
/// traces what it found back to those operations. It does not recurse, so a long chain of references is harmless.
class SchemaGraph {
 public:
  SchemaGraph(References& before, References& after, Differences& differences)
      : readers_{SchemaFlattener(before), SchemaFlattener(after)}, differences_(differences) {}

  Readers& readers() { return readers_; }

  void compare(const SchemaPair& schemas, SharedUse use);
  /// Call once, after every `compare`.
  void attribute_uses();

 private:
  using Vertex = Reach::Vertex;
  /// Of two outlines, or else of two variants.
  struct Task {
    Vertex vertex;
    Step step;
    std::pair<const FlatSchema*, const FlatSchema*> outlines;
    std::pair<const Variant*, const Variant*> variants;
  };
  using Key = std::tuple<const void*, const void*, Type, Type, Context>;

  Vertex vertex_for(const SchemaPair& schemas);
  Vertex vertex_for(const Variant& before, const Variant& after, const Step& parent);
  Vertex vertex_for(const Key& key, Task task);
  void run(Task task);

  Readers readers_;
  Differences& differences_;
  std::map<Key, Vertex> vertices_;
  Reach::Edges next_;
  std::vector<Reach::Root> roots_;
  /// Each difference's index, with a vertex at which it was found.
  std::vector<std::pair<std::size_t, Vertex>> finds_;
  std::deque<Task> tasks_;
};

}  // namespace pinproof::compat
