#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "compat/finder/difference.hpp"
#include "compat/policy/policy.hpp"
#include "formats/text/time.hpp"
#include "reports/result.hpp"

namespace pinproof::compat {

/// A difference that a policy has classified. If the class depends on the use, the most severe class wins.
struct Judgement {
  Difference difference;
  Compatibility compatibility = Compatibility::compatible;
  /// The text of the clause that applied, and a sentence that names its policy.
  std::string rule_in_words;
  std::string reason;
  /// The number of operations that have this class, and the names of the first few.
  std::size_t operation_count = 0;
  std::vector<std::string> operations;
  /// All of these operations have moved to a URL with another version.
  bool has_new_url = true;
};

/// `now` decides whether a sunset has passed.
std::vector<Judgement> judge(std::vector<Difference> differences, const Policy& policy, Instant now);

/// "breaking", "review", "compatible" or "unchanged".
std::string_view verdict_of(const std::vector<Judgement>& judgements);

/// One result for each judgement, in order: `breaking` fails, `review` warns, and `compatible` passes.
std::vector<reports::Result> results_of(const std::vector<Judgement>& judgements);

}  // namespace pinproof::compat
