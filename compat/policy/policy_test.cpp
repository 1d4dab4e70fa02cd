#include "compat/policy/policy.hpp"

#include <gmock/gmock.h>

#include "compat/policy/rules.hpp"
#include "formats/text/testing.hpp"

namespace pinproof::compat {
namespace {

Policy policy_from(const std::string& text) { return read_policy("ours.yaml", parse_document("ours.yaml", text)); }

std::string policy_error(const std::string& text) {
  return input_error_title_from([&] { policy_from(text); });
}

TEST(Policy, EveryBuiltInPolicyClassifiesEveryRule) {
  EXPECT_THAT(policy_names(), testing::IsSupersetOf({"default", "railway"}));
  for (const auto& name : policy_names()) {
    const auto policy = load_policy(name);
    for (const auto& rule : rules()) EXPECT_NO_THROW(policy.clause_for(rule.id, {})) << name << " " << rule.id;
  }
}

TEST(Policy, TheFirstClauseThatAppliesDecides) {
  const auto policy = policy_from(R"(
pinproof_policy: 1
extends: layers
rules:
  - {says: Only for 409 bodies., class: review, changes: response/*, status: 409, in: body}
  - {says: Anywhere., class: compatible, changes: response/type-changed}
)");
  EXPECT_EQ(policy.clause_for("response/type-changed", {.status = "409", .part = "body"}).says, "Only for 409 bodies.");
  EXPECT_EQ(policy.clause_for("response/type-changed", {.status = "409", .part = "header"}).says, "Anywhere.");
  EXPECT_EQ(policy.clause_for("operation/removed", {}).policy, "layers");
  EXPECT_EQ(policy.clause_for("webhook/removed", {}).policy, "default");
  EXPECT_EQ(policy.notice_days, 90);
  EXPECT_TRUE(policy.bump.needs_new_url);
}

TEST(Policy, SaysWhatIsWrongWithAFile) {
  EXPECT_EQ(policy_error("pinproof: 1"), "ours.yaml is not a pinproof policy: it has no 'pinproof_policy'");
  EXPECT_EQ(policy_error("pinproof_policy: 2"), "ours.yaml:1:18: unknown policy format");
  EXPECT_EQ(policy_error("pinproof_policy: 1\nextends: lyers"), "ours.yaml:2:10: unknown policy 'lyers'");
  EXPECT_EQ(policy_error("pinproof_policy: 1\nrules: [{says: x, class: fine}]"),
            "ours.yaml:2:26: unknown class 'fine'");
  EXPECT_EQ(input_error_from([] {
              policy_from("pinproof_policy: 1\nrules: [{says: x, class: review, changes: operation/remove}]");
            }),
            "ours.yaml:2:43: 'operation/remove' matches no kind of change\n"
            "  2 | rules: [{says: x, class: review, changes: operation/remove}]\n"
            "    |                                           ^^^^^^^^^^^^^^^^ did you mean 'operation/removed'?");
  EXPECT_EQ(input_error_from([] { load_policy("lyers"); }), "unknown policy 'lyers': did you mean 'layers'?");
}

}  // namespace
}  // namespace pinproof::compat
