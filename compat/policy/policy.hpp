#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "compat/finder/uses.hpp"
#include "formats/document/document.hpp"
#include "reports/result.hpp"

namespace pinproof::compat {

/// From harmless to harmful.
enum class Compatibility { compatible, review, breaking };
std::string_view name_of(Compatibility compatibility);

/// One entry under `rules` in a policy file.
struct Clause {
  /// The name of the policy that contains the clause.
  std::string policy;
  /// The sentence that reports show.
  std::string says;
  Compatibility compatibility = Compatibility::breaking;
  /// The ids of the rules that the clause classifies.
  std::set<std::string, std::less<>> rules;
  /// If not empty, the clause applies only to responses with these statuses, or to these parts of a message.
  std::vector<std::string> statuses;
  std::vector<std::string> parts;

  bool is_conditional() const { return !statuses.empty() || !parts.empty(); }
  bool applies_to(std::string_view rule, const Use& use) const;
};

/// The size of a version increase. A later date counts as the largest.
enum class Bump { none, patch, minor, major, date };

struct BumpRule {
  std::string says;
  Bump for_breaking = Bump::major;
  Bump for_compatible = Bump::minor;
  /// Whether too small a bump for compatible changes fails or warns.
  reports::Level compatible_level = reports::Level::must;
  /// A new major must be in the URL too.
  bool needs_new_url = false;
};

struct Policy {
  std::string name;
  BumpRule bump;
  /// The minimum time from a deprecation to its sunset.
  int notice_days = 0;
  /// The policy's own clauses, then the clauses of the policy that it extends. The first clause that applies decides.
  std::vector<Clause> clauses;

  const Clause& clause_for(std::string_view rule, const Use& use) const;
  /// Whether the clause for this rule may differ from one use to another.
  bool depends_on_use(std::string_view rule) const;
};

constexpr std::string_view default_policy = "default";

/// "default", then the built-in suites that have a policy.
std::vector<std::string> policy_names();
/// A built-in policy by its name, or else a file by its path. Throws InputError.
Policy load_policy(const std::string& name_or_path);
Policy read_policy(std::string name, const Node& root);

}  // namespace pinproof::compat
