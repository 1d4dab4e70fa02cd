#include "mockserver/state/store.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include "contract/load/load.hpp"

namespace pinproof::mock {
namespace {

Contract contract_with_resources(const std::string& resources) {
  return parse_contract(
      "test.yaml",
      "pinproof: 1\nversions: {scheme: major, supported: [1]}\nselect: [{header: V}]\nresources: " + resources);
}

std::string id_after(const std::string& resource) {
  const Contract contract = contract_with_resources("{thing: " + resource + "}");
  return dump_json(Store(contract).new_id(contract.resources.front()));
}

TEST(Store, NewIdsLookLikeTheSeeds) {
  using testing::MatchesRegex;
  EXPECT_EQ(id_after("{records: [{id: 7}, {id: 3}]}"), "8");
  EXPECT_EQ(id_after("{records: [{id: '1001'}]}"), R"("1002")");
  EXPECT_EQ(id_after("{schema: {properties: {id: {type: integer}}}}"), "1");
  EXPECT_THAT(id_after("{records: [{id: cnt_01}]}"), MatchesRegex(R"("cnt_[0-9a-f]{8}")"));
  EXPECT_THAT(id_after("{records: [{id: '0x9f2c41d7aa'}]}"), MatchesRegex(R"("0x[0-9a-f]{10}")"));
  EXPECT_THAT(id_after("{}"), MatchesRegex(R"("[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-8[0-9a-f]{3}-[0-9a-f]{12}")"));
}

TEST(Store, NewIdsAreUniqueAcrossResources) {
  const Contract contract = contract_with_resources("{a: {records: [{id: 1}]}, b: {records: [{id: 2}]}}");
  Store store(contract);
  EXPECT_EQ(store.new_id(contract.resources[0]), 3);
  EXPECT_EQ(store.new_id(contract.resources[1]), 4);
}

TEST(Store, RejectsRecordsWhileFull) {
  const Contract contract = contract_with_resources("{thing: {}}");
  Store store(contract);
  const CollectionKey collection{contract.resources.data()};
  for (std::size_t id = 0; id < 100'000; ++id) ASSERT_FALSE(store.add(collection, share({{"id", id}})));
  EXPECT_EQ(store.add(collection, share({{"id", "more"}}))->detail,
            "The mock is full: it holds up to 100000 records and 64 MiB.");
  store.erase(collection, "99999");
  EXPECT_FALSE(store.add(collection, share({{"id", "more"}})));
}

}  // namespace
}  // namespace pinproof::mock
