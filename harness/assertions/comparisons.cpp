#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/schema.hpp"
#include "formats/text.hpp"
#include "harness/assertions/assertion.hpp"
#include "harness/outline/outline.hpp"

namespace pinproof::harness {
namespace {

/// Each field of the earlier responses is in this one too, unless a declared change between their versions explains it.
Verdict judge_keeps_fields(const Trial& trial, const Seen& earlier) {
  const auto& seen = trial.seen;
  const auto& from = earlier.intent.version;
  const auto& to = seen.intent.version;
  if (seen.intent.route == nullptr || !from || !to || !seen.response.succeeded() || !seen.json) return moot();
  if (!trial.facts.is_described(*from) || !trial.facts.is_described(*to)) return moot();
  // What the contract describes is judged by the shapes, and one cause should be one finding.
  if (!trial.facts.shapes.judge(*seen.intent.route, Direction::response, *to, *seen.json).mismatches.empty()) {
    return moot();
  }

  // A field that comes and goes says nothing of versions: it must be in every body of the one, and none of the other.
  const auto reference = trial.earlier.fields_at(*from, seen);
  if (!reference) return moot();
  const auto own = trial.earlier.fields_at(*to, seen)->in_any;
  std::vector<std::string> differences;
  bool has_compared = false;
  for (const auto& [field, use] : with_maps_of(reference->in_all, own)) {
    if (!could_show(own, field) || trial.facts.shapes.is_changed(*seen.intent.route, *from, field, *to)) continue;
    has_compared = true;
    const auto found = own.find(field);
    if (found == own.end()) differences.push_back(field.text() + " is missing");
    if (found != own.end() && types_differ(use, found->second)) {
      differences.push_back(fmt::format("{} is {}, not {}", field.text(), with_article(*found->second.types.begin()),
                                        with_article(*use.types.begin())));
    }
  }
  const auto expected = fmt::format("at {}, the fields that {} has", to->text, from->text);
  const auto got = counted(differences.size(), "difference") + " that no change declares";
  if (!differences.empty()) return broken(expected, got, std::move(differences));
  return has_compared
             ? held(expected)
             : unproven(seen.intent.route->name + " gives no fields to compare; create a record on the target");
}

/// Whatever the earlier record kept of the resource's newest example, this one has kept too.
Verdict judge_same_record(const Trial& trial, const Seen& earlier) {
  const auto* route = trial.seen.intent.route;
  const auto* resource = route != nullptr ? trial.contract.resource(route->resource) : nullptr;
  if (resource == nullptr || resource->examples.empty() || !earlier.json) return moot();
  const std::string expected = "the record that the newest version's request makes";
  if (!trial.seen.response.succeeded() || !trial.seen.json) {
    return broken(expected, shown_status(trial.contract, trial.seen));
  }

  std::vector<std::string> differences;
  bool has_compared = false;
  // The request that made the record had the run's mark in it.
  const auto written = trial.scope.value(written_example);
  const auto leaves = (written ? written : resource->examples.back().body)->flatten();
  for (const auto& leaf : leaves.items()) {
    const auto pointer = *Pointer::parse(leaf.key());
    const auto* kept = find_at(*earlier.json, pointer);
    if (kept == nullptr || !same_json(*kept, leaf.value())) continue;
    has_compared = true;
    const auto* own = find_at(*trial.seen.json, pointer);
    if (own != nullptr && same_json(*own, *kept)) continue;
    differences.push_back(
        fmt::format("{} is {}, not {}", leaf.key(), own != nullptr ? dump_json(*own) : "missing", dump_json(*kept)));
  }
  if (!has_compared) return unproven(route->name + " shows none of the fields that were written");
  return held_unless(std::move(differences), expected, "one with ");
}

Verdict judge_other_etag(const Trial& trial, const Seen& earlier) {
  const auto& seen = trial.seen;
  const auto tag = earlier.header("ETag");
  if (!tag || earlier.request.target != seen.request.target || !seen.response.succeeded()) return moot();
  if (outline_of(earlier.json) == outline_of(seen.json)) return moot();
  return held_if(seen.header("ETag") != tag, "another ETag for another shape", fmt::format("ETag: {} for both", *tag));
}

}  // namespace

Vocabulary comparison_vocabulary() {
  return {.assertions = {with_earlier("keeps_fields_of", judge_keeps_fields),
                         with_earlier("same_record_as", judge_same_record),
                         with_earlier("other_etag_than", judge_other_etag)}};
}

}  // namespace pinproof::harness
