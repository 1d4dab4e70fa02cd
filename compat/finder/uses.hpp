#pragma once

#include <cstdint>
#include <memory>
#include <set>
#include <string>
#include <vector>

namespace pinproof::compat {

/// The part of one operation in which a difference shows.
struct Use {
  /// "GET /things".
  std::string operation;
  /// Of the response, if it is in one.
  std::string status;
  /// "path", "query", "header", "cookie" or "body"; empty for the operation as a whole.
  std::string part;
  /// The new description has left this operation's URL for one with another version in it.
  bool has_new_url = false;
};
using SharedUse = std::shared_ptr<const Use>;

/// Tells which uses lead to each vertex of a graph. In a large API nearly every schema leads to nearly every other, so
/// a list for each would be quadratic. Instead, vertices to which the same uses lead share a region.
class Reach {
 public:
  using Vertex = std::uint32_t;
  using Region = std::uint32_t;
  /// For each vertex, its neighbours.
  using Edges = std::vector<std::vector<Vertex>>;
  /// Where a use enters the graph.
  struct Root {
    Vertex vertex;
    SharedUse use;
  };

  Reach(const Edges& next, std::vector<Root> roots);

  Region region_of(Vertex vertex) const { return region_of_[vertex]; }
  /// In the order of their operations.
  std::vector<const Use*> uses_reaching(const std::set<Region>& regions) const;

 private:
  /// What leads directly into a region.
  struct Entrances {
    std::vector<std::size_t> roots;
    std::vector<Region> regions;
  };

  std::vector<Root> roots_;
  std::vector<Region> region_of_;
  std::vector<Entrances> entrances_;
};

}  // namespace pinproof::compat
