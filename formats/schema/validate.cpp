#include <algorithm>
#include <map>
#include <tuple>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/schema/assertions.hpp"
#include "formats/schema/rule.hpp"
#include "formats/schema/variants.hpp"

namespace pinproof::json_schema {
namespace {

/// What one rule makes of one value. Pointers start at that value.
struct Outcome {
  std::vector<Violation> violations;
  /// The types that would have done, if the value has none of them.
  std::vector<std::string> wanted_types;
  /// By position, the members or items that some schema has been applied to.
  std::vector<bool> evaluated;

  bool passed() const { return violations.empty(); }
  bool was_evaluated(std::size_t position) const { return position < evaluated.size() && evaluated[position]; }

  void mark(std::size_t position) {
    if (position >= evaluated.size()) evaluated.resize(position + 1);
    evaluated[position] = true;
  }

  void add(std::optional<Violation> violation) {
    if (!violation || violations.size() >= Schema::most_violations) return;
    const auto repeats = [&](const Violation& old) {
      return old.at == violation->at && old.problem == violation->problem;
    };
    if (std::ranges::none_of(violations, repeats)) violations.push_back(std::move(*violation));
  }

  /// Takes in what another rule made of the same value.
  void merge(const Outcome& other) {
    for (const auto& violation : other.violations) add(violation);
    if (wanted_types.empty()) wanted_types = other.wanted_types;
    for (std::size_t position = 0; position < other.evaluated.size(); ++position) {
      if (other.evaluated[position]) mark(position);
    }
  }

  /// Takes in what a rule made of one member or item.
  void merge_child(std::size_t position, const std::string& token, Outcome child) {
    mark(position);
    for (auto& violation : child.violations) {
      violation.at.tokens.insert(violation.at.tokens.begin(), token);
      add(std::move(violation));
    }
  }
};

Outcome refusal(std::string keyword, std::string problem) { return {{{{}, std::move(keyword), std::move(problem)}}}; }

Outcome wrong_type(std::vector<std::string> types, const Json& value) {
  return {{*check_type(types, value)}, std::move(types)};
}

/// Tells why no alternative fits, through the one that was most likely meant.
Outcome explain_misses(std::vector<Outcome> misses, const char* keyword, const Json& value) {
  std::vector<std::string> types;
  for (const auto& miss : misses) {
    for (const auto& type : miss.wanted_types) {
      if (std::ranges::find(types, type) == types.end()) types.push_back(type);
    }
  }
  const auto count = misses.size();
  std::erase_if(misses, [](const Outcome& miss) { return !miss.wanted_types.empty(); });
  if (misses.empty()) return wrong_type(std::move(types), value);
  if (misses.size() == 1) return misses.front();

  const auto distance = [](const Outcome& miss) { return miss.violations.size(); };
  const auto& nearest = std::ranges::min_element(misses, {}, distance)->violations.front();
  // One account of a choice is enough, however deeply choices are nested.
  if (nearest.keyword == "anyOf" || nearest.keyword == "oneOf") return {{nearest}};
  return refusal(keyword, fmt::format("fits none of {} alternatives; for the nearest, {} {}", count,
                                      nearest.at.empty() ? "it" : nearest.at.text(), nearest.problem));
}

void excuse_one_way_properties(const Rule& rule, Leniency leniency, Outcome& outcome) {
  if (!leniency.without_read_only && !leniency.without_write_only) return;
  const auto is_excused = [&](const Rule* part) {
    return (part->read_only && leniency.without_read_only) || (part->write_only && leniency.without_write_only);
  };
  std::erase_if(outcome.violations, [&](const Violation& violation) {
    return violation.keyword == "required" && violation.at.tokens.size() == 1 &&
           std::ranges::any_of(parts_of_property(rule, violation.at.tokens.front()), is_excused);
  });
}

/// One validation. Where a pass counts against a value (`not`, `if`, a second fit of `oneOf`), it drops the leniency.
class Validation {
 public:
  Outcome apply(const Rule& rule, const Json& value, Leniency leniency) {
    constexpr int deepest = 1000;
    if (depth_ == deepest) return refusal("$ref", "lies too deep in the schema to be checked");
    // Remembering bounds the work by rules times values, and lets a rule that leads back to itself pass at once.
    Outcome* remembered = nullptr;
    if (rule.shared) {
      const auto [entry, is_new] = outcomes_.try_emplace({&rule, &value, leniency});
      if (!is_new) return entry->second;
      remembered = &entry->second;
    }
    ++depth_;
    auto outcome = evaluate(rule, value, leniency);
    --depth_;
    if (remembered != nullptr) *remembered = outcome;
    return outcome;
  }

 private:
  Outcome evaluate(const Rule& rule, const Json& value, Leniency leniency) {
    if (rule.refuses_all) return refusal("false", "is not allowed");
    if (rule.nullable && value.is_null()) return {};
    if (check_type(rule.types, value)) {
      auto types = rule.types;
      if (rule.nullable) types.emplace_back("null");
      return wrong_type(std::move(types), value);
    }
    Outcome outcome;
    for (auto& violation : check_assertions(rule, value, leniency)) outcome.add(std::move(violation));
    apply_in_place(rule, value, leniency, outcome);
    if (value.is_array()) apply_to_items(rule, value, leniency, outcome);
    if (value.is_object()) {
      apply_to_members(rule, value, leniency, outcome);
      excuse_one_way_properties(rule, leniency, outcome);
    }
    return outcome;
  }

  void apply_in_place(const Rule& rule, const Json& value, Leniency leniency, Outcome& outcome) {
    for (const auto* part : rule.all_of) outcome.merge(apply(*part, value, leniency));
    for (const auto& [name, part] : rule.rules_with) {
      if (value.contains(name)) outcome.merge(apply(*part, value, leniency));
    }
    if (!rule.any_of.empty()) outcome.merge(choose(rule.any_of, false, value, leniency));
    if (!rule.one_of.empty()) outcome.merge(choose(rule.one_of, true, value, leniency));
    if (rule.forbidden != nullptr && apply(*rule.forbidden, value, {}).passed()) {
      outcome.merge(refusal("not", "fits a schema that it must not"));
    }
    if (rule.condition != nullptr) {
      const auto test = apply(*rule.condition, value, {});
      if (test.passed()) outcome.merge(test);
      if (const auto* branch = test.passed() ? rule.then : rule.otherwise) {
        outcome.merge(apply(*branch, value, leniency));
      }
    }
  }

  Outcome choose(std::span<const Rule* const> alternatives, bool just_one, const Json& value, Leniency leniency) {
    const auto tag = find_tag(alternatives, value);
    if (tag && tag->chosen.empty()) return with_unknown_tag(*tag, value, leniency);
    if (tag) alternatives = tag->chosen;

    Outcome outcome;
    std::vector<const Rule*> fits;
    std::vector<Outcome> misses;
    for (const auto* alternative : alternatives) {
      auto attempt = apply(*alternative, value, leniency);
      if (attempt.passed()) {
        outcome.merge(attempt);
        fits.push_back(alternative);
      } else {
        misses.push_back(std::move(attempt));
      }
    }
    if (fits.empty()) return explain_misses(std::move(misses), just_one ? "oneOf" : "anyOf", value);
    if (!just_one || fits.size() == 1) return outcome;
    if (leniency != Leniency()) std::erase_if(fits, [&](const Rule* fit) { return !apply(*fit, value, {}).passed(); });
    if (fits.size() > 1) {
      outcome.merge(refusal("oneOf", fmt::format("fits {} alternatives, not just one", fits.size())));
    }
    return outcome;
  }

  /// Where unknowns pass, this is a new alternative, of which nothing is known.
  static Outcome with_unknown_tag(const Tag& tag, const Json& value, Leniency leniency) {
    auto violation =
        check_choice(*tag.known, tag.at.empty() ? value : value.at(tag.at.tokens.front()), leniency.unknowns);
    if (!violation) return {.evaluated = std::vector<bool>(value.size(), true)};
    violation->at = tag.at;
    return {{std::move(*violation)}};
  }

  void apply_to_items(const Rule& rule, const Json& array, Leniency leniency, Outcome& outcome) {
    leniency.partial = false;
    if (rule.contains != nullptr) apply_contains(rule, array, leniency, outcome);
    for (std::size_t index = 0; index < array.size(); ++index) {
      const auto* item = index < rule.first_items.size() ? rule.first_items[index] : rule.other_items;
      if (item == nullptr && !outcome.was_evaluated(index)) item = rule.unevaluated_items;
      if (item != nullptr) outcome.merge_child(index, std::to_string(index), apply(*item, array[index], leniency));
    }
  }

  void apply_contains(const Rule& rule, const Json& array, Leniency leniency, Outcome& outcome) {
    std::size_t matches = 0;
    std::size_t strict_matches = 0;
    for (std::size_t index = 0; index < array.size(); ++index) {
      if (!apply(*rule.contains, array[index], leniency).passed()) continue;
      outcome.mark(index);
      ++matches;
      if (leniency == Leniency() || apply(*rule.contains, array[index], {}).passed()) ++strict_matches;
    }
    outcome.add(check_count({.least = rule.contains_count.least}, matches, "Contains", "matching item"));
    outcome.add(check_count({.most = rule.contains_count.most}, strict_matches, "Contains", "matching item"));
  }

  void apply_to_members(const Rule& rule, const Json& object, Leniency leniency, Outcome& outcome) {
    std::size_t position = 0;
    for (const auto& [name, member] : object.get_ref<const Json::object_t&>()) {
      if (rule.property_names != nullptr && !leniency.unknowns) apply_to_name(*rule.property_names, name, outcome);
      const auto rules = rules_naming(rule, name);
      for (const auto* each : rules) outcome.merge_child(position, name, apply(*each, member, leniency));
      if (rules.empty()) {
        const auto* rest = rule.other_properties;
        if (rest == nullptr && !outcome.was_evaluated(position)) rest = rule.unevaluated_properties;
        if (rest != nullptr) outcome.merge_child(position, name, apply_to_unnamed(*rest, member, leniency));
      }
      ++position;
    }
  }

  static std::vector<const Rule*> rules_naming(const Rule& rule, const std::string& name) {
    std::vector<const Rule*> rules;
    if (const auto named = rule.properties.find(name); named != rule.properties.end()) rules.push_back(named->second);
    for (const auto& [pattern, matched] : rule.pattern_properties) {
      if (pattern.search(name) == true) rules.push_back(matched);
    }
    return rules;
  }

  Outcome apply_to_unnamed(const Rule& rule, const Json& member, Leniency leniency) {
    if (!rule.refuses_all) return apply(rule, member, leniency);
    return leniency.unknowns ? Outcome() : refusal("additionalProperties", "is not a known field");
  }

  static void apply_to_name(const Rule& rule, const std::string& name, Outcome& outcome) {
    // Outcomes are remembered by address, so a temporary gets a validation of its own.
    for (const auto& violation : Validation().apply(rule, Json(name), {}).violations) {
      outcome.add(Violation{{{name}}, "propertyNames", "has a name that " + violation.problem});
    }
  }

  std::map<std::tuple<const Rule*, const Json*, Leniency>, Outcome> outcomes_;
  int depth_ = 0;
};

}  // namespace

std::vector<Violation> apply_rule(const Rule& rule, const Json& value, Leniency leniency) {
  return Validation().apply(rule, value, leniency).violations;
}

}  // namespace pinproof::json_schema
