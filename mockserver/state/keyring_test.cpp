#include "mockserver/state/keyring.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "formats/text/testing.hpp"

namespace pinproof::mock {
namespace {

Contract contract_with_keys(std::vector<ApiKey> keys, std::string secret = {}) {
  Contract contract;
  contract.keys = std::move(keys);
  contract.mock.secret = std::move(secret);
  return contract;
}

TEST(Keyring, SecretsAreLongAndDistinctWhateverTheTemplate) {
  const Keyring keys(contract_with_keys({{"a"}, {"b"}}, "sk"));
  EXPECT_THAT(keys.named("a")->secret, testing::MatchesRegex("sk_[0-9a-f]{32}"));
  EXPECT_NE(keys.named("a")->secret, keys.named("b")->secret);
}

TEST(Keyring, ASecretDependsOnNothingButItsName) {
  EXPECT_EQ(Keyring(contract_with_keys({{"a"}, {"b"}})).named("b")->secret,
            Keyring(contract_with_keys({{"b"}})).named("b")->secret);
}

TEST(Keyring, RejectsOneSecretForTwoKeys) {
  EXPECT_EQ(input_error_from([] { Keyring(contract_with_keys({{"a", {}, "same"}, {"b", {}, "same"}})); }),
            "the API keys 'a' and 'b' have the same secret");
}

TEST(Keyring, ARotatedSecretStopsWorkingAndStaysHidden) {
  Keyring keys(contract_with_keys({{"a", {}, "from-the-user"}}));
  const auto rotated = keys.put({"a"});
  EXPECT_EQ(keys.find_by_token("from-the-user"), nullptr);
  EXPECT_EQ(keys.find_by_token(rotated->secret), rotated);
  EXPECT_EQ(keys.redact("from-the-user, then " + rotated->secret), "REDACTED, then REDACTED");
}

}  // namespace
}  // namespace pinproof::mock
