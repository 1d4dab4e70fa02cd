#include <algorithm>

#include <fmt/format.h>

#include "formats/text/collect.hpp"
#include "formats/text/text.hpp"
#include "harness/scenario/scenario.hpp"
#include "harness/survey/target_info.hpp"

namespace pinproof::harness {
namespace {

bool flag_of(const Node& node, std::string_view key) { return node.find(key) != nullptr && node.find(key)->as_bool(); }

std::string read_id(const Node& node) {
  const auto is_allowed = [](char c) { return is_letter_or_digit(c) || is_one_of(c, "-_."); };
  for (const auto segment : split(node.as_text(), '/')) {
    if (segment.empty() || !std::ranges::all_of(segment, is_allowed)) {
      node.fail(fmt::format("'{}' is not an id", node.text()),
                "an id is words joined by dashes and slashes: orders/old-fields-stay");
    }
  }
  return node.text();
}

FieldLocation read_capture_location(const Node& node) {
  std::string_view text = node.as_text();
  if (skip_prefix(text, "header:")) return {.header = std::string(trim(text))};
  return {.pointer = node.as_pointer()};
}

/// Reads a scenario from top to bottom, and tracks the placeholders and step names that are defined so far.
class ScenarioReader {
 public:
  ScenarioReader(const ContractIndex* index, const Options& options)
      : index_(index), options_(options), placeholders_(Scope::globals()) {
    placeholders_.emplace_back("created");
  }

  Scenario read(const Node& written) {
    const auto node = with_current_keys(written, "scenario key");
    if (const auto* format = node.find("pinproof"); format != nullptr && format->as_text() != "1") {
      format->fail(fmt::format("this pinproof reads format 1, not {}", format->text()), "a newer pinproof may read it");
    }
    node.allow_keys({"pinproof", "id", "requirement", "hint", "level", "needs", "unless", "for_each", "exclusive",
                     "share_reads", "steps", "finally", "every_response", "traffic_from"});
    Scenario scenario{.id = read_id(node.require("id")),
                      .exclusive = flag_of(node, "exclusive"),
                      .shares_reads = flag_of(node, "share_reads"),
                      .place = node.require("id").place()};
    scenario.requirement = trim(node.text_or_empty("requirement"));
    scenario.hint = trim(node.text_or_empty("hint"));
    if (const auto* level = node.find("level")) {
      scenario.level = level->as_choice<reports::Level>(
          "level", {{"must", reports::Level::must}, {"should", reports::Level::should}});
    }
    read_conditions(node, scenario);
    if (index_ != nullptr && !scenario.applies_to(index_->contract, options_)) index_ = nullptr;
    if (node.find("every_response") != nullptr) {
      read_watcher(node, scenario);
    } else {
      read_steps(node, scenario);
    }
    return scenario;
  }

 private:
  static void read_conditions(const Node& node, Scenario& scenario) {
    const auto features_of = [](const Node& names) {
      return collect(names.as_list(),
                     [](const Node& name) { return &choose_by_name(name, "feature", all_features()); });
    };
    scenario.needs = collect(node.items_at("needs"), features_of);
    if (const auto* unless = node.find("unless")) scenario.unless = features_of(*unless);
  }

  void read_watcher(const Node& node, Scenario& scenario) {
    for (const std::string_view key : {"steps", "finally", "for_each", "exclusive", "share_reads"}) {
      if (const auto* stray = node.find(key)) {
        stray->fail(fmt::format("'{}' cannot be used with 'every_response'", key));
      }
    }
    scenario.every_response = read_checks(node.require("every_response"));
    if (scenario.every_response.empty()) {
      node.require("every_response").fail("'every_response' needs at least one assertion");
    }
    scenario.traffic_from = collect(node.items_at("traffic_from"), &Node::as_text);
  }

  void read_steps(const Node& node, Scenario& scenario) {
    if (const auto* stray = node.find("traffic_from")) {
      stray->fail("'traffic_from' can only be used with 'every_response'");
    }
    scenario.for_each = read_loops(node);
    for (const auto& step : node.require("steps").as_list()) scenario.steps.push_back(read_step(step));
    if (std::ranges::all_of(scenario.steps, [](const Step& step) { return step.control || step.checks.empty(); })) {
      node.require("id").fail("this scenario cannot fail", "add `expect` to a step that is not a control step");
    }
    for (const auto& send : node.items_at("finally")) scenario.finally.push_back(read_checked_send(send));
    // A write changes what the other scenarios read.
    const auto writes = [&](const Step& step) {
      const auto* endpoint = index_ != nullptr && step.send.endpoint ? index_->endpoint(*step.send.endpoint) : nullptr;
      const auto& method = step.send.method.empty() && endpoint != nullptr ? endpoint->method : step.send.method;
      return !method.empty() && !is_safe_method(method);
    };
    scenario.exclusive = scenario.exclusive || std::ranges::any_of(scenario.steps, writes);
    if (scenario.shares_reads && scenario.runs_alone()) {
      node.require("share_reads")
          .fail("a scenario that is exclusive, writes or has a concurrent step cannot share reads",
                "remove `share_reads`");
    }
  }

  std::vector<Loop> read_loops(const Node& owner) {
    constexpr std::size_t most_loops = 32;
    std::vector<Loop> loops;
    for (const auto& [variable, source] : owner.members_at("for_each")) {
      if (loops.size() == most_loops) variable.fail(fmt::format("a `for_each` has at most {} variables", most_loops));
      auto& loop = loops.emplace_back(Loop{.variable = read_variable(variable)});
      if (source.is_sequence()) {
        loop.values = collect(source.items(), &Node::as_text);
        continue;
      }
      loop.set = &choose_by_name(source, "set", all_sets());
      for (const auto& field : loop.set->fields) placeholders_.push_back(loop.variable + "." + field);
    }
    return loops;
  }

  std::string read_variable(const Node& node) {
    if (!is_placeholder_name(node.as_text())) {
      node.fail(fmt::format("'{}' is not a valid placeholder name", node.text()));
    }
    placeholders_.push_back(node.text());
    return node.text();
  }

  Step read_step(const Node& written) {
    const auto node = with_current_keys(written, "step key");
    constexpr int most_repeats = 10'000;
    node.allow_keys({"name", "for_each", "repeat", "concurrent", "control", "send", "expect", "capture"});
    const auto outer = placeholders_.size();
    Step step{.for_each = read_loops(node),
              .concurrent = flag_of(node, "concurrent"),
              .control = flag_of(node, "control"),
              .send = read_checked_send(node.require("send"))};
    if (const auto* repeat = node.find("repeat")) step.repeat = static_cast<int>(repeat->as_integer(1, most_repeats));
    if (const auto* expect = node.find("expect")) step.checks = read_checks(*expect);
    placeholders_.resize(outer);
    if (const auto* name = node.find("name")) step.name = step_names_.emplace_back(name->as_text());
    for (const auto& [name, location] : node.members_at("capture")) {
      step.captures.push_back({read_variable(name), read_capture_location(location)});
    }
    return step;
  }

  Send read_checked_send(const Node& node) const {
    auto send = read_send(node, index_);
    for (const auto& [key, value] : node.members()) {
      // An endpoint's name has parameters in braces, and a raw body may have anything.
      const bool has_own_braces = key.text() == "body" || (key.text() == "route" && !value.text().starts_with('{'));
      if (!has_own_braces) check_placeholders(value);
    }
    return send;
  }

  std::vector<Check> read_checks(const Node& node) const {
    std::vector<Check> checks;
    for (const auto& [key, argument] : node.as_mapping()) {
      const auto& assertion = choose_by_name(key, "assertion", vocabulary().assertions);
      if (assertion.argument == Assertion::Argument::template_text) check_placeholders(argument);
      if (assertion.argument == Assertion::Argument::earlier_step) argument.as_choice("step", step_names_);
      assertion.compile(argument, checks);
    }
    return checks;
  }

  void check_placeholders(const Node& node) const {
    for (const auto& name : placeholders_in(node.text())) {
      if (std::ranges::count(placeholders_, name) + std::ranges::count(placeholders_, current_placeholder(name)) == 0) {
        node.fail(fmt::format("unknown placeholder {{{}}}", name), suggest(name, placeholders_));
      }
    }
    for (const auto& item : node.items()) check_placeholders(item);
    for (const auto& [key, value] : node.members()) {
      check_placeholders(key);
      if (key.text() != "matches") check_placeholders(value);
    }
  }

  const ContractIndex* index_;
  const Options& options_;
  std::vector<std::string> placeholders_;
  std::vector<std::string> step_names_;
};

bool has_features(const Scenario& scenario, const Contract& contract, const Options& options,
                  const Endpoint* endpoint) {
  const auto is_present = [&](const Feature* feature) { return feature->is_present(contract, options, endpoint); };
  return std::ranges::none_of(scenario.unless, is_present) &&
         std::ranges::all_of(scenario.needs, [&](const auto& any) { return std::ranges::any_of(any, is_present); });
}

}  // namespace

bool Scenario::applies_to(const Contract& contract, const Options& options) const {
  return has_features(*this, contract, options, nullptr) ||
         std::ranges::any_of(contract.endpoints, [&](const Endpoint& endpoint) {
           return endpoint.group && has_features(*this, contract, options, &endpoint);
         });
}

bool Scenario::applies_in(const Scope& scope) const {
  const auto* endpoint = scope.bound_endpoint();
  return endpoint == nullptr || has_features(*this, scope.info().contract, scope.info().options, endpoint);
}

Scenario read_scenario(const Node& document, const ContractIndex* index, const Options& options) {
  return ScenarioReader(index, options).read(document);
}

}  // namespace pinproof::harness
