#include <algorithm>

#include <fmt/core.h>

#include "contract/lint/rules.hpp"

namespace pinproof::linting {
namespace {

bool is_addition(const Change& change) {
  return std::holds_alternative<edit::Add>(change.edit) || std::holds_alternative<edit::AddEndpoint>(change.edit);
}

/// A route may be dropped at any version once it has been given a sunset.
bool breaks_clients(const Change& change, const Contract& contract) {
  if (!std::holds_alternative<edit::DropEndpoint>(change.edit)) return !is_addition(change);
  return std::ranges::none_of(contract.deprecations.find_all(change.owner),
                              [](const Deprecation* deprecation) { return deprecation->sunset.has_value(); });
}

/// The version before the change's, if both have the same major. A contract need not list every release, so a change
/// at the first version that it has of a major may have come with that major.
std::optional<Version> sibling_before(const Change& change, const Versions& versions) {
  std::optional<Version> before;
  if (versions.scheme.parts() < 2) return before;
  for (const auto* list : {&versions.retired, &versions.supported.listed, &versions.upcoming}) {
    const auto next = std::ranges::lower_bound(*list, change.version);
    if (next == list->begin()) continue;
    const auto& version = *std::prev(next);
    if (version > before && version.rank[0] == change.version.rank[0]) before = version;
  }
  return before;
}

/// Whether a client can choose nothing finer than a major.
bool selects_only_majors(const Contract& contract) {
  return contract.first_explicit_selector() != nullptr &&
         std::ranges::all_of(contract.selectors, [](const Selector& selector) {
           return selector.is_default() || selector.format.major_only;
         });
}

bool is_patch_of(const Version& version, const Version& before) { return version.rank[1] == before.rank[1]; }

std::string hint_to_bump(const Change& change, const Contract& contract) {
  return "move it to " + contract.versions.scheme.numbered(change.version.rank[0] + 1).text;
}

}  // namespace

Flaws breaks_without_a_bump(const Contract& contract) {
  Flaws flaws;
  for (const auto& change : contract.changes) {
    const auto before = sibling_before(change, contract.versions);
    if (!before || !breaks_clients(change, contract)) continue;
    if (is_patch_of(change.version, *before)) {
      flaws.push_back({change.place,
                       fmt::format("{} is a patch, but it breaks clients of {}", change.version.text, before->text),
                       hint_to_bump(change, contract)});
    } else if (selects_only_majors(contract)) {
      flaws.push_back(
          {change.place,
           fmt::format("{} breaks clients of {}, who can select only the major", change.version.text, before->text),
           hint_to_bump(change, contract)});
    }
  }
  return flaws;
}

Flaws breaks_in_a_minor(const Contract& contract) {
  Flaws flaws;
  if (contract.versions.scheme.parts() != 3 || selects_only_majors(contract)) return flaws;
  for (const auto& change : contract.changes) {
    const auto before = sibling_before(change, contract.versions);
    // Semantic versioning lets anything change under major 0.
    if (!before || before->rank[0] == 0 || is_patch_of(change.version, *before) || !breaks_clients(change, contract)) {
      continue;
    }
    flaws.push_back({change.place,
                     fmt::format("{} is a minor, but it breaks clients of {}", change.version.text, before->text),
                     hint_to_bump(change, contract)});
  }
  return flaws;
}

Flaws gated_additions(const Contract& contract) {
  Flaws flaws;
  if (!contract.promises.additions_reach_all) return flaws;
  for (const auto& change : contract.changes) {
    if (!is_addition(change)) continue;
    flaws.push_back({change.place, fmt::format("versions before {} do not get this addition", change.version.text),
                     "additions are promised to reach all, so take the change out"});
  }
  return flaws;
}

Flaws unseen_changes(const Contract& contract) {
  Flaws flaws;
  for (const auto& change : contract.changes) {
    if (change.version > contract.versions.supported.floor()) continue;
    flaws.push_back({change.place,
                     fmt::format("nobody can see this change, as no version before {} is served", change.version.text),
                     "list a change under the first version that has the new shape"});
  }
  return flaws;
}

}  // namespace pinproof::linting
