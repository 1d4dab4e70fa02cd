#include "contract/builtin.hpp"

#include <algorithm>

#include <gmock/gmock.h>

#include "contract/load/load.hpp"
#include "formats/text/files.hpp"

namespace pinproof {
namespace {

TEST(Builtin, FilesAreSortedAndMatchTheTree) {
  EXPECT_TRUE(std::ranges::is_sorted(builtin_files(), {}, &BuiltinFile::path));
  for (const auto& file : builtin_files()) EXPECT_EQ(file.text, read_file(file.path)) << file.path;
  EXPECT_EQ(builtin_text("suites/none/rules.yaml"), std::nullopt);
}

TEST(Builtin, EverySuiteLoads) {
  EXPECT_THAT(suite_names(),
              testing::IsSupersetOf({"ibm-cloud", "layers", "netilion", "nevermined", "openstack", "railway"}));
  for (const auto& name : suite_names()) {
    const auto contract = load_contract(name);
    EXPECT_EQ(contract.name, name);
    EXPECT_NE(contract.title, "") << name;
    EXPECT_EQ(contract.key("default") != nullptr, contract.auth.has_value()) << name;
  }
}

}  // namespace
}  // namespace pinproof
