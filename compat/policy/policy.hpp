#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "compat/finder/difference.hpp"
#include "formats/json/document.hpp"
#include "reports/result.hpp"

namespace pinproof::compat {

/// From harmless to harmful.
enum class Compatibility { compatible, review, breaking };
std::string_view name_of(Compatibility compatibility);

/// One row of a policy's table.
struct Clause {
  /// The name of the policy that it is written in.
  std::string policy;
  /// The rule, in words.
  std::string says;
  Compatibility compatibility = Compatibility::breaking;
  /// The ids of the rules that it classes.
  std::set<std::string, std::less<>> rules;
  /// If there are any, it holds only for responses with these statuses, or only in these parts of a message.
  std::vector<std::string> statuses;
  std::vector<std::string> parts;

  bool is_conditional() const { return !statuses.empty() || !parts.empty(); }
  bool holds_for(std::string_view rule, const Use& use) const;
};

/// How far a version must move. A later date is as far as any number.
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
  /// The least time from a deprecation to its sunset.
  int notice_days = 0;
  /// Its own, then those that it falls back on. The first that holds decides.
  std::vector<Clause> clauses;

  const Clause& clause_for(std::string_view rule, const Use& use) const;
  /// Whether the clause for this rule may differ from one use to another.
  bool depends_on_use(std::string_view rule) const;
};

constexpr std::string_view default_policy = "default";

/// The default, then the suites that have one.
std::vector<std::string> policy_names();
/// A built-in policy by its name, or else a file by its path. Throws InputError.
Policy load_policy(const std::string& name_or_path);
Policy read_policy(std::string name, const Node& root);

}  // namespace pinproof::compat
