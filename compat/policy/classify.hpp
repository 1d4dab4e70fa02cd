#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "compat/finder/difference.hpp"
#include "compat/policy/policy.hpp"
#include "formats/text/time.hpp"
#include "reports/result.hpp"

namespace pinproof::compat {

/// A difference as a policy sees it. Where that depends on the use, the worst use decides.
struct Judgement {
  Difference difference;
  Compatibility compatibility = Compatibility::compatible;
  /// The rule that decided, and a sentence on whose rule it is.
  std::string rule_in_words;
  std::string reason;
  /// How many operations it is as bad as that for, and the first few of them by name.
  std::size_t operation_count = 0;
  std::vector<std::string> operations;
  /// Every one of them has moved to a URL with another version.
  bool has_new_url = true;
};

/// `now` tells whether a deprecation's notice has run out.
std::vector<Judgement> judge(std::vector<Difference> differences, const Policy& policy, Instant now);

/// "breaking", "review", "compatible" or "unchanged".
std::string_view verdict_of(const std::vector<Judgement>& judgements);

/// One for each judgement, in order: a break fails, a change to review warns, and the rest pass.
std::vector<reports::Result> results_of(const std::vector<Judgement>& judgements);

}  // namespace pinproof::compat
