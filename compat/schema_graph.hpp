#pragma once

#include <deque>
#include <map>
#include <tuple>
#include <vector>

#include "compat/difference.hpp"
#include "compat/schema_step.hpp"

namespace pinproof::compat {

/// Compares each pair of schemas once, however many operations reach it and whatever cycles it is part of, and then
/// traces what it found back to those operations. It does not recurse, so a long chain of references is harmless.
class SchemaGraph {
 public:
  SchemaGraph(openapi::References& before, openapi::References& after, Differences& differences)
      : readers_{OutlineReader(before), OutlineReader(after)}, differences_(differences) {}

  Readers& readers() { return readers_; }

  void compare(const SchemaPair& schemas, SharedUse use);
  /// Call once, after every `compare`.
  void attribute_uses();

 private:
  using Index = std::uint32_t;
  struct Vertex {
    std::vector<Index> next;
    std::vector<std::size_t> differences;
  };
  /// Of two outlines, or else of two variants.
  struct Task {
    Index vertex;
    Step step;
    std::pair<const Outline*, const Outline*> outlines;
    std::pair<const Variant*, const Variant*> variants;
  };
  using Key = std::tuple<const void*, const void*, Type, Type, Context>;

  Index vertex_for(const SchemaPair& schemas);
  Index vertex_for(const Variant& before, const Variant& after, const Step& parent);
  Index vertex_for(const Key& key, Task task);
  void run(Task task);
  void prune();

  Readers readers_;
  Differences& differences_;
  std::map<Key, Index> indexes_;
  std::vector<Vertex> vertices_;
  std::deque<Task> tasks_;
  std::vector<std::pair<Index, SharedUse>> roots_;
};

}  // namespace pinproof::compat
