#include <algorithm>

#include <gmock/gmock.h>

#include "contract/load/load.hpp"

namespace pinproof {
namespace {

Contract contract_with_changes() {
  return parse_contract("api.yaml", R"(pinproof: 1
versions: {scheme: major, supported: [1, 2, 3]}
select: {header: V}
resources: {a: {path: /a}}
changes:
  3: [{resource: a, rename: /x, to: y}, {drop_route: GET /a}]
  2: [{resource: a, add: /x}, {add_route: GET /a}]
)");
}

std::vector<std::string> edits_of(const Contract& contract, std::string_view owner) {
  std::vector<std::string> edits;
  for (const auto* change : contract.changes_of(owner)) edits.push_back(describe(change->edit));
  return edits;
}

TEST(Contract, ListsTheChangesOfOneOwnerOldestFirst) {
  const auto contract = contract_with_changes();
  EXPECT_THAT(edits_of(contract, "a"), testing::ElementsAre("/x is added", "/x becomes /y"));
  EXPECT_THAT(edits_of(contract, "POST /a"), testing::IsEmpty());
}

TEST(Contract, UpdatingTheChangesOfACopyRebuildsOnlyItsIndex) {
  const auto original = contract_with_changes();
  auto copy = original;
  copy.changes.update([](auto& changes) {
    std::ranges::reverse(changes);
    std::erase_if(changes, [](const Change& change) { return change.adds_or_drops_endpoint(); });
  });
  EXPECT_THAT(edits_of(copy, "a"), testing::ElementsAre("/x becomes /y", "/x is added"));
  EXPECT_THAT(edits_of(copy, "GET /a"), testing::IsEmpty());
  EXPECT_EQ(original.changes_of("GET /a").size(), 2U);
}

TEST(Change, ReportsWhatItEdits) {
  const auto changes = contract_with_changes().changes;
  EXPECT_TRUE(changes[0].is_addition() && changes[1].is_addition());
  EXPECT_FALSE(changes[2].is_addition() || changes[3].is_addition());
  EXPECT_FALSE(changes[1].edits_body());
  EXPECT_EQ(changes[2].field()->text(), "/y");
}

}  // namespace
}  // namespace pinproof
