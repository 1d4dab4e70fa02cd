#include "harness/survey/discovery.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "formats/text/text.hpp"
#include "harness/assertions/assertion.hpp"

namespace pinproof::harness {
namespace {

std::string listed_text(const std::vector<Version>& versions) {
  std::vector<std::string> texts;
  texts.reserve(versions.size());
  for (const auto& version : versions) texts.push_back(version.text);
  return "[" + join(texts, ", ") + "]";
}

bool is_discovery_answer(const AssertionContext& context) {
  const auto* endpoint = context.exchange.intent.endpoint;
  return endpoint != nullptr && endpoint->operation == Endpoint::Operation::discovery &&
         context.exchange.response.succeeded();
}

std::string shown_location(const Exchange& exchange, const FieldLocation& location) {
  const auto text = exchange.text_at(location);
  return text ? fmt::format("{} is {}", location.text(), *text) : location.text() + " is missing";
}

/// Every answer tells the same range, which is the one that the other scenarios hold the server to.
Verdict judge_told_range(const AssertionContext& context) {
  if (!is_discovery_answer(context)) return not_applicable();
  const auto& [contract, info, scope, exchange, earlier] = context;
  const auto& discovery = *contract.discovery;
  const auto& supported = info.supported(nullptr);
  const auto current = supported.current(info.today());
  std::vector<std::string> differences;
  const auto add_wrong_end = [&](const FieldLocation& location, const Version& end) {
    const auto told = version_at(contract, exchange, location);
    const bool is_phantom = told && info.phantoms.contains(*told);
    differences.push_back(shown_location(exchange, location) +
                          (is_phantom ? ", which the routes refuse" : ", not " + end.text));
  };
  if (discovery.floor && version_at(contract, exchange, discovery.floor) != supported.floor()) {
    add_wrong_end(*discovery.floor, supported.floor());
  }
  const auto told = version_at(contract, exchange, discovery.current);
  if (discovery.current && told != current &&
      !(supported.is_date_range() && told == info.inflection(nullptr, current))) {
    add_wrong_end(*discovery.current, current);
  }
  for (const auto* location : {&discovery.supported, &discovery.gated}) {
    if (!*location) continue;
    const auto versions = versions_at(contract, exchange, *location);
    if (!versions || (location == &discovery.supported && versions->empty())) {
      differences.push_back((*location)->text() + " is not a list of versions");
      continue;
    }
    for (const auto& phantom : info.phantoms) {
      if (!std::ranges::binary_search(*versions, phantom)) continue;
      differences.push_back(fmt::format("{} lists {}, which the routes refuse", (*location)->text(), phantom.text));
    }
  }
  return pass_unless(std::move(differences), fmt::format("the range {} to {}", supported.floor().text, current.text));
}

Verdict judge_told_gates(const AssertionContext& context) {
  const auto told = is_discovery_answer(context)
                        ? versions_at(context.contract, context.exchange, context.contract.discovery->gated)
                        : std::nullopt;
  if (!told) return not_applicable();
  const auto today = context.info.today();
  const auto& supported = context.info.supported(nullptr);
  const auto known = context.contract.versions.supported.current(today);
  auto declared = context.info.gated;
  std::erase_if(declared, [&](const Version& version) {
    return version <= supported.floor() || version > supported.current(today);
  });

  const auto is_told = [&](const Version& version) { return std::ranges::binary_search(*told, version); };
  const auto is_explained = [&](const Version& version) {
    // A phantom is a finding about the range.
    if (context.info.phantoms.contains(version)) return true;
    if (version > supported.current(today)) return false;
    return !context.contract.promises.complete_changes || version > known ||
           std::ranges::binary_search(context.info.gated, version);
  };
  return pass_if(std::ranges::all_of(declared, is_told) && std::ranges::all_of(*told, is_explained),
                 fmt::format("{} lists {}", context.contract.discovery->gated->text(), listed_text(declared)),
                 listed_text(*told));
}

Verdict judge_told_caller(const AssertionContext& context) {
  const auto& [contract, info, scope, exchange, earlier] = context;
  if (!is_discovery_answer(context) || !exchange.intent.version) return not_applicable();
  const auto& discovery = *contract.discovery;
  std::vector<std::string> differences;
  std::vector<std::string> wanted;
  const auto compare = [&](const std::optional<FieldLocation>& location, const std::string& text) {
    if (!location) return;
    wanted.push_back(fmt::format("{} is {}", location->text(), text));
    const auto version = version_at(contract, exchange, location);
    if (exchange.text_at(*location) != text && !(version && version->text == text)) {
      differences.push_back(shown_location(exchange, *location));
    }
  };
  if (const auto* key = contract.key(exchange.key)) compare(discovery.pinned, info.pin(*key).text);
  compare(discovery.effective, exchange.intent.version->text);
  compare(discovery.source, exchange.intent.chosen_by->label);
  return wanted.empty() ? not_applicable() : pass_if(differences.empty(), join(wanted, ", "), join(differences, ", "));
}

Verdict judge_floor_kept(const AssertionContext& context) {
  const auto promised = context.contract.versions.supported.floor();
  const auto told = context.info.supported(nullptr).floor();
  return is_discovery_answer(context)
             ? pass_if(told <= promised, "the floor " + promised.text, "the floor " + told.text)
             : not_applicable();
}

Verdict judge_whole_range(const AssertionContext& context) {
  if (!is_discovery_answer(context)) return not_applicable();
  const auto& info = context.info;
  const auto& served = info.supported(nullptr);
  auto lacking = context.contract.versions.supported.all(info.today());
  std::erase_if(lacking, [&](const Version& version) {
    const auto* deprecation = context.contract.deprecation_of(nullptr, version);
    const bool is_judged_elsewhere = context.contract.promises.floor_stays && version < served.floor();
    return served.contains(version, info.today()) || is_judged_elsewhere ||
           (deprecation != nullptr && deprecation->has_reached_sunset(info.now()));
  });
  if (lacking.empty()) return passed("every version of the contract");
  const auto which = lacking.size() > 3 ? fmt::format("{} versions from {} to {}", lacking.size(), lacking.front().text,
                                                      lacking.back().text)
                                        : listed_text(lacking);
  return failed("every version of the contract", "a range without " + which);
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
