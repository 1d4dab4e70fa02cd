#pragma once

#include <cstdint>
#include <memory>
#include <set>
#include <string>
#include <vector>

namespace pinproof::compat {

/// The part of one operation that a difference affects.
struct Use {
  /// "GET /things".
  std::string operation;
  /// The response's status. Empty in a request.
  std::string status;
  /// "path", "query", "header", "cookie" or "body"; empty for the operation as a whole.
  std::string part;
  /// The new OpenAPI document has moved this operation to a URL with another version.
  bool has_new_url = false;
};
using SharedUse = std::shared_ptr<const Use>;

/// Finds the uses from which a vertex of the schema graph can be reached. In a large API almost every schema reaches
/// almost every other, so a list for each vertex would be quadratic. Instead, vertices with the same uses share a
/// region.
class Reachability {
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

  Reachability(const Edges& next, std::vector<Root> roots);

  Region region_of(Vertex vertex) const { return region_of_[vertex]; }
  /// Sorted by operation.
  std::vector<const Use*> uses_reaching(const std::set<Region>& regions) const;

 private:
  /// The roots and regions that have an edge into a region.
  struct Entrances {
    std::vector<std::size_t> roots;
    std::vector<Region> regions;
  };

  std::vector<Root> roots_;
  std::vector<Region> region_of_;
  std::vector<Entrances> entrances_;
};

}  // namespace pinproof::compat
