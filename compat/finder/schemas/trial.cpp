#include "compat/finder/schemas/trial.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <set>
#include <tuple>

#include "formats/text/text.hpp"

namespace pinproof::compat {
namespace {

constexpr std::size_t max_steps_in_trial = 500;
constexpr std::size_t max_steps_in_all_trials = 200'000;

/// This does not depend on the policy: it says that whatever can be sent is still understood.
bool is_harmless(const Difference& difference) {
  static constexpr std::array<std::string_view, 12> harmless{
      "request/*-widened",     "request/*-made-optional",     "request/optional-*-added", "request/all-of-added",
      "request/default-added", "response/*-narrowed",         "response/*-made-required", "response/*-property-added",
      "response/default-*",    "response/error-code-removed", "*/variants-regrouped",     "deprecation/announced"};
  return std::ranges::any_of(harmless, [&](std::string_view rule) { return glob_matches(rule, difference.rule); });
}

std::uint64_t fingerprint_of_parts(const Parts& parts, SchemaFlattener& flattener) {
  std::uint64_t sum = 0;
  for (const auto& part : parts) sum += flattener.fingerprints().of(part.node);
  return sum;
}

}  // namespace

std::optional<std::vector<SchemaPair>> try_variants(const Variant& before, const Variant& after, const Context& context,
                                                    Flatteners& flatteners) {
  const FlatSchema old_schema{.variants = {before}};
  const FlatSchema new_schema{.variants = {after}};
  using Task = std::tuple<const FlatSchema*, const FlatSchema*, Context>;
  std::deque<Task> tasks{{&old_schema, &new_schema, context}};
  std::set<Task> seen;
  std::vector<SchemaPair> skipped;
  for (; !tasks.empty(); tasks.pop_front()) {
    if (seen.size() > max_steps_in_trial || ++flatteners.regrouping_steps > max_steps_in_all_trials)
      return std::nullopt;
    const auto& [old, one, where] = tasks.front();
    Step step{where};
    compare_flat_schemas(*old, *one, flatteners, step);
    for (const auto& pair : step.variants) compare_paired_variants(*pair.first, *pair.second, flatteners, step);
    if (!std::ranges::all_of(step.differences, is_harmless)) return std::nullopt;
    for (auto& pair : step.schemas) {
      if (fingerprint_of_parts(pair.before, flatteners.before) == fingerprint_of_parts(pair.after, flatteners.after)) {
        skipped.push_back(std::move(pair));
        continue;
      }
      const Task task{&flatteners.before.read(pair.before), &flatteners.after.read(pair.after), pair.context};
      if (seen.insert(task).second) tasks.push_back(task);
    }
  }
  return skipped;
}

}  // namespace pinproof::compat
