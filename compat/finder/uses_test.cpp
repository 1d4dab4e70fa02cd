#include "compat/finder/uses.hpp"

#include <random>

#include <gmock/gmock.h>

namespace pinproof::compat {
namespace {

bool leads_to(const Reachability::Edges& next, Reachability::Vertex from, Reachability::Vertex to) {
  std::set reached{from};
  for (std::size_t round = 0; round < next.size(); ++round) {
    for (const auto vertex : std::set(reached)) reached.insert(next[vertex].begin(), next[vertex].end());
  }
  return reached.contains(to);
}

TEST(Reachability, AgreesWithAPlainSearchOnAnyGraph) {
  constexpr Reachability::Vertex size = 12;
  std::mt19937 random(3);
  const auto any_vertex = [&] { return static_cast<Reachability::Vertex>(random() % size); };
  for (int edges = 0; edges < 30; ++edges) {
    Reachability::Edges next(size);
    for (int i = 0; i < edges; ++i) next[any_vertex()].push_back(any_vertex());
    std::vector<Reachability::Root> roots(4);
    for (auto& root : roots) root = {any_vertex(), std::make_shared<Use>()};

    const Reachability reachability(next, roots);
    for (Reachability::Vertex vertex = 0; vertex < size; ++vertex) {
      std::vector<const Use*> expected;
      for (const auto& root : roots) {
        if (leads_to(next, root.vertex, vertex)) expected.push_back(root.use.get());
      }
      EXPECT_THAT(reachability.uses_reaching({reachability.region_of(vertex)}),
                  testing::UnorderedElementsAreArray(expected));
    }
  }
}

TEST(Reachability, ACycleAndItsDescendantsAreOneRegion) {
  const Reachability reachability({{1}, {2, 3}, {0}, {4}, {}},
                                  {{0, std::make_shared<Use>()}, {2, std::make_shared<Use>()}});
  for (const Reachability::Vertex vertex : {1, 2, 3, 4})
    EXPECT_EQ(reachability.region_of(vertex), reachability.region_of(0));
}

}  // namespace
}  // namespace pinproof::compat
