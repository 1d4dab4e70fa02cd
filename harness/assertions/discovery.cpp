#include "harness/survey/discovery.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "formats/text.hpp"
#include "harness/assertions/assertion.hpp"

namespace pinproof::harness {
namespace {

std::string listed_text(const std::vector<Version>& versions) {
  std::vector<std::string> texts;
  texts.reserve(versions.size());
  for (const auto& version : versions) texts.push_back(version.text);
  return "[" + join(texts, ", ") + "]";
}

bool is_discovery_answer(const Trial& trial) {
  const auto* route = trial.seen.intent.route;
  return route != nullptr && route->operation == Route::Operation::discovery && trial.seen.response.succeeded();
}

std::string shown_spot(const Seen& seen, const Spot& spot) {
  const auto text = seen.text_at(spot);
  return text ? fmt::format("{} is {}", spot.text(), *text) : spot.text() + " is missing";
}

/// Every answer tells the same range, which is the one that the other scenarios hold the server to.
Verdict judge_told_range(const Trial& trial) {
  if (!is_discovery_answer(trial)) return moot();
  const auto& [contract, facts, scope, seen, earlier] = trial;
  const auto& discovery = *contract.discovery;
  const auto& supported = facts.supported(nullptr);
  const auto current = supported.current(facts.today());
  std::vector<std::string> differences;
  const auto add_wrong_end = [&](const Spot& spot, const Version& end) {
    const auto told = version_at(contract, seen, spot);
    const bool is_phantom = told && facts.phantoms.contains(*told);
    differences.push_back(shown_spot(seen, spot) + (is_phantom ? ", which the routes refuse" : ", not " + end.text));
  };
  if (discovery.floor && version_at(contract, seen, discovery.floor) != supported.floor()) {
    add_wrong_end(*discovery.floor, supported.floor());
  }
  const auto told = version_at(contract, seen, discovery.current);
  if (discovery.current && told != current &&
      !(supported.is_date_range() && told == facts.inflection(nullptr, current))) {
    add_wrong_end(*discovery.current, current);
  }
  for (const auto* spot : {&discovery.supported, &discovery.gated}) {
    if (!*spot) continue;
    const auto versions = versions_at(contract, seen, *spot);
    if (!versions || (spot == &discovery.supported && versions->empty())) {
      differences.push_back((*spot)->text() + " is not a list of versions");
      continue;
    }
    for (const auto& phantom : facts.phantoms) {
      if (!std::ranges::binary_search(*versions, phantom)) continue;
      differences.push_back(fmt::format("{} lists {}, which the routes refuse", (*spot)->text(), phantom.text));
    }
  }
  return held_unless(std::move(differences), fmt::format("the range {} to {}", supported.floor().text, current.text));
}

Verdict judge_told_gates(const Trial& trial) {
  const auto told = is_discovery_answer(trial)
                        ? versions_at(trial.contract, trial.seen, trial.contract.discovery->gated)
                        : std::nullopt;
  if (!told) return moot();
  const auto today = trial.facts.today();
  const auto& supported = trial.facts.supported(nullptr);
  const auto known = trial.contract.versions.supported.current(today);
  auto declared = trial.facts.gated;
  std::erase_if(declared, [&](const Version& version) {
    return version <= supported.floor() || version > supported.current(today);
  });

  const auto is_told = [&](const Version& version) { return std::ranges::binary_search(*told, version); };
  const auto is_explained = [&](const Version& version) {
    // A phantom is a finding about the range.
    if (trial.facts.phantoms.contains(version)) return true;
    if (version > supported.current(today)) return false;
    return !trial.contract.promises.complete_changes || version > known ||
           std::ranges::binary_search(trial.facts.gated, version);
  };
  return held_if(std::ranges::all_of(declared, is_told) && std::ranges::all_of(*told, is_explained),
                 fmt::format("{} lists {}", trial.contract.discovery->gated->text(), listed_text(declared)),
                 listed_text(*told));
}

Verdict judge_told_caller(const Trial& trial) {
  const auto& [contract, facts, scope, seen, earlier] = trial;
  if (!is_discovery_answer(trial) || !seen.intent.version) return moot();
  const auto& discovery = *contract.discovery;
  std::vector<std::string> differences;
  std::vector<std::string> wanted;
  const auto compare = [&](const std::optional<Spot>& spot, const std::string& text) {
    if (!spot) return;
    wanted.push_back(fmt::format("{} is {}", spot->text(), text));
    const auto version = version_at(contract, seen, spot);
    if (seen.text_at(*spot) != text && !(version && version->text == text)) {
      differences.push_back(shown_spot(seen, *spot));
    }
  };
  if (const auto* key = contract.key(seen.key)) compare(discovery.pinned, facts.pin(*key).text);
  compare(discovery.effective, seen.intent.version->text);
  compare(discovery.source, seen.intent.chosen_by->label);
  return wanted.empty() ? moot() : held_if(differences.empty(), join(wanted, ", "), join(differences, ", "));
}

Verdict judge_floor_kept(const Trial& trial) {
  const auto promised = trial.contract.versions.supported.floor();
  const auto told = trial.facts.supported(nullptr).floor();
  return is_discovery_answer(trial) ? held_if(told <= promised, "the floor " + promised.text, "the floor " + told.text)
                                    : moot();
}

Verdict judge_whole_range(const Trial& trial) {
  if (!is_discovery_answer(trial)) return moot();
  const auto& facts = trial.facts;
  const auto& served = facts.supported(nullptr);
  auto lacking = trial.contract.versions.supported.all(facts.today());
  std::erase_if(lacking, [&](const Version& version) {
    const auto* deprecation = trial.contract.deprecation_of(nullptr, version);
    const bool is_judged_elsewhere = trial.contract.promises.floor_stays && version < served.floor();
    return served.contains(version, facts.today()) || is_judged_elsewhere ||
           (deprecation != nullptr && deprecation->is_over(facts.now()));
  });
  if (lacking.empty()) return held("every version of the contract");
  const auto which = lacking.size() > 3 ? fmt::format("{} versions from {} to {}", lacking.size(), lacking.front().text,
                                                      lacking.back().text)
                                        : listed_text(lacking);
  return broken("every version of the contract", "a range without " + which);
}

}  // namespace

Vocabulary discovery_vocabulary() {
  return {.invariants = {{"told-range", judge_told_range},
                         {"told-gates", judge_told_gates},
                         {"told-caller", judge_told_caller},
                         {"floor-kept", judge_floor_kept},
                         {"whole-range", judge_whole_range}}};
}

}  // namespace pinproof::harness
