#include "compat/finder/uses.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace pinproof::compat {
namespace {

using Vertex = Reachability::Vertex;
using Edges = Reachability::Edges;

constexpr Reachability::Region no_region = std::numeric_limits<Reachability::Region>::max();

Edges reversed(const Edges& next) {
  Edges previous(next.size());
  for (Vertex from = 0; from < next.size(); ++from) {
    for (const auto to : next[from]) previous[to].push_back(from);
  }
  return previous;
}

/// The post-order of a depth-first search. Does not recurse, because chains can be long.
std::vector<Vertex> finishing_order(const Edges& next) {
  std::vector<Vertex> finished;
  std::vector<bool> seen(next.size());
  std::vector<std::size_t> edges_taken(next.size());
  std::vector<Vertex> path;
  const auto enter = [&](Vertex vertex) {
    if (!seen[vertex]) path.push_back(vertex);
    seen[vertex] = true;
  };
  for (Vertex start = 0; start < next.size(); ++start) {
    for (enter(start); !path.empty();) {
      const auto vertex = path.back();
      if (edges_taken[vertex] < next[vertex].size()) {
        enter(next[vertex][edges_taken[vertex]++]);
      } else {
        finished.push_back(vertex);
        path.pop_back();
      }
    }
  }
  return finished;
}

}  // namespace

// Kosaraju's algorithm finds the strongly connected components ("groups") in topological order.
Reachability::Reachability(const Edges& next, std::vector<Root> roots)
    : roots_(std::move(roots)), region_of_(next.size(), no_region) {
  std::ranges::sort(roots_, {}, [](const Root& root) -> const std::string& { return root.use->operation; });
  std::vector<std::vector<std::size_t>> roots_at(next.size());
  for (std::size_t root = 0; root < roots_.size(); ++root) roots_at[roots_[root].vertex].push_back(root);
  const auto previous = reversed(next);

  for (auto waiting = finishing_order(next); !waiting.empty(); waiting.pop_back()) {
    if (region_of_[waiting.back()] != no_region) continue;
    const auto region = static_cast<Region>(entrances_.size());
    std::vector<std::size_t> own_roots;
    std::set<Region> earlier;
    std::vector<Vertex> group{waiting.back()};
    region_of_[group[0]] = region;
    for (std::size_t done = 0; done < group.size(); ++done) {
      const auto vertex = group[done];
      own_roots.insert(own_roots.end(), roots_at[vertex].begin(), roots_at[vertex].end());
      for (const auto from : previous[vertex]) {
        if (region_of_[from] == no_region) {
          region_of_[from] = region;
          group.push_back(from);
        } else if (region_of_[from] != region) {
          earlier.insert(region_of_[from]);
        }
      }
    }
    // A group that is entered from only one region has the same uses as that region.
    if (own_roots.empty() && earlier.size() == 1) {
      for (const auto vertex : group) region_of_[vertex] = *earlier.begin();
    } else {
      entrances_.push_back({std::move(own_roots), {earlier.begin(), earlier.end()}});
    }
  }
}

std::vector<const Use*> Reachability::uses_reaching(const std::set<Region>& regions) const {
  std::vector<bool> reaches(roots_.size());
  std::vector<bool> seen(entrances_.size());
  for (std::vector pending(regions.begin(), regions.end()); !pending.empty();) {
    const auto region = pending.back();
    pending.pop_back();
    if (seen[region]) continue;
    seen[region] = true;
    for (const auto root : entrances_[region].roots) reaches[root] = true;
    for (const auto from : entrances_[region].regions) pending.push_back(from);
  }
  std::vector<const Use*> uses;
  for (std::size_t root = 0; root < roots_.size(); ++root) {
    if (reaches[root]) uses.push_back(roots_[root].use.get());
  }
  return uses;
}

}  // namespace pinproof::compat
