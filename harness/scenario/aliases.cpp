#include "harness/scenario/aliases.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "formats/text/collect.hpp"

namespace pinproof::harness {

std::span<const Alias> all_aliases() {
  static constexpr Alias aliases[] = {
      {"scenario key", "alone", "exclusive"},
      {"scenario key", "provoked_by", "traffic_from"},
      {"step key", "at_once", "concurrent"},
      {"send key", "verbatim", "raw_version"},
      {"assertion", "holds", "satisfies"},
      {"assertion", "refused", "rejected"},
      {"assertion", "refused_or_served", "rejected_or_served"},
      {"assertion", "asks_for", "requested_version"},
      {"assertion", "keeps_fields_of", "has_fields_of"},
      {"assertion", "other_etag_than", "etag_differs_from"},
      {"placeholder", "described", "newest_known"},
      {"field", "refusal", "error"},
      {"field", "means", "canonical"},
      {"field", "opposite", "other_end"},
      {"field", "weaker", "overridden"},
      {"feature", "echo.refusals", "echo.version-errors"},
      {"set", "range", "version-sweep"},
      {"set", "edges", "floor-and-current"},
      {"set", "opposites", "distinct-floor-and-current"},
      {"set", "landmarks", "change-boundaries"},
      {"set", "described", "known-change-boundaries"},
      {"set", "lacking", "versions-without-route"},
      {"set", "old-request-shapes", "before-request-changes"},
      {"set", "kept-majors", "promised-majors"},
      {"set", "spellings", "alternative-formats"},
      {"set", "nonsense", "invalid-versions"},
      {"set", "near-misses", "malformed-versions"},
      {"set", "minors", "minors-in-path"},
      {"set", "keyed-routes", "authenticated-routes"},
      {"set", "open-routes", "public-routes"},
      {"set", "details", "detail-routes"},
      {"set", "keyed-probes", "authenticated-probe"},
      {"set", "exempt-routes", "unversioned-routes"},
      {"set", "sunset", "past-sunset"},
      {"set", "twins", "same-route-in-other-major"},
      {"set", "twins-with-ids", "same-record-in-other-major"},
      {"set", "foreign-paths", "unsupported-major-paths"},
      {"set", "unpinned-callers", "unpinned-keys"},
      {"set", "recased-headers", "header-case-variants"},
      {"set", "decoy-headers", "non-selector-headers"},
      {"set", "decoy-queries", "non-selector-queries"},
      {"set", "decoy-media-parameters", "non-selector-media-parameters"},
      {"set", "decoy-values", "conflicting-versions"},
      {"invariant", "refusal-echo", "echo-on-version-error"},
      {"invariant", "claimed-shape", "shape-matches-version"},
      {"invariant", "told-range", "discovery-range"},
      {"invariant", "told-gates", "discovery-gated-versions"},
      {"invariant", "told-caller", "discovery-caller"},
      {"invariant", "floor-kept", "discovery-has-floor"},
      {"invariant", "whole-range", "discovery-has-all-versions"},
      {"invariant", "deprecation-told", "deprecation-header"},
      {"invariant", "sunset-told", "sunset-header"},
      {"invariant", "successor-told", "successor-link"},
      {"invariant", "gone", "gone-after-sunset"},
      {"invariant", "notice", "notice-period"},
      {"invariant", "declared-only", "no-undeclared-deprecation"},
      {"invariant", "floor-stays", "floor-not-deprecated"},
      {"invariant", "lifecycle-shown", "has-lifecycle-headers"},
      {"invariant", "tidy-dates", "standard-date-format"},
      {"invariant", "sunset-ahead", "sunset-in-future"},
      {"invariant", "unsuffixed-code", "no-version-in-code"},
      {"invariant", "refusal-vary", "vary-on-version-error"},
      {"invariant", "cacheable-vary", "vary-on-cacheable"},
  };
  return aliases;
}

std::string_view current_name(std::string_view kind, std::string_view name) {
  for (const auto& alias : all_aliases()) {
    if (alias.old_name == name && alias.kind == kind) return alias.name;
  }
  return name;
}

std::string current_placeholder(std::string_view name) {
  const auto dot = name.rfind('.');
  if (dot == name.npos) return std::string(current_name("placeholder", name));
  return fmt::format("{}.{}", name.substr(0, dot), current_name("field", name.substr(dot + 1)));
}

Node with_current_keys(const Node& mapping, std::string_view kind) {
  const auto renamed = [&](const Member& member) {
    const auto& key = member.key;
    const std::string name(current_name(kind, key.text()));
    if (name == key.text()) return member;
    if (mapping.find(name) != nullptr) {
      key.fail(fmt::format("'{}' is the old name of '{}'", key.text(), name), "use only one of the two");
    }
    return Member{Node::scalar(name, true, key.place()), member.value};
  };
  const auto is_current = [&](const Member& it) { return current_name(kind, it.key.text()) == it.key.text(); };
  if (!mapping.is_mapping() || std::ranges::all_of(mapping.members(), is_current)) return mapping;
  return Node::mapping(collect(mapping.members(), renamed), mapping.place());
}

}  // namespace pinproof::harness
