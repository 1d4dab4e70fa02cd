#include "harness/assertions/matcher.hpp"

#include <algorithm>
#include <limits>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/pattern.hpp"
#include "formats/text.hpp"

namespace pinproof::harness {
namespace {

Json wanted_value(const Node& node, Matcher::Subject subject) {
  return subject == Matcher::Subject::header ? Json(node.as_text()) : node.to_json();
}

bool equals_wanted(const Json& value, const Json& wanted, const Scope& scope, Matcher::Subject subject) {
  if (subject == Matcher::Subject::header) return plain_text(value) == scope.fill(plain_text(wanted));
  return same_json(value, scope.fill_json(wanted));
}

Pattern read_pattern(const Node& node) {
  const auto& expression = node.as_text();
  try {
    return Pattern(expression);
  } catch (const InputError& error) {
    node.fail(error.what());
  }
}

double read_bound(const Node& node) {
  const auto value = node.to_json();
  if (!value.is_number()) node.fail("expected a number");
  return value.get<double>();
}

std::size_t length_of(const Json& value) {
  if (!value.is_string()) return value.size();
  const auto starts_character = [](char c) { return (static_cast<unsigned char>(c) & 0xC0U) != 0x80U; };
  return std::ranges::count_if(value.get_ref<const std::string&>(), starts_character);
}

}  // namespace

Matcher::Matcher(const Node& node, Subject subject) {
  if (!node.is_mapping()) {
    if (node.is_null() && subject == Subject::header) {
      node.fail("a header cannot be null", "for one that is not there, write {absent: true}");
    }
    conditions_.push_back(read_condition(Node::scalar("equals", false, node.place()), node, subject));
    return;
  }
  node.allow_keys(
      {"equals", "not", "one_of", "matches", "contains", "type", "length", "min", "max", "present", "absent"});
  if (node.members().empty()) node.fail("this asks for nothing", "for an empty object, write {equals: {}}");
  for (const auto& [name, argument] : node.members()) {
    if (name.text() == "present" || name.text() == "absent") {
      wants_absence_ = argument.as_bool() == (name.text() == "absent");
    } else {
      conditions_.push_back(read_condition(name, argument, subject));
    }
  }
  if (wants_absence_ && node.members().size() > 1) node.fail("what is absent cannot match anything else");
}

Matcher::Condition Matcher::read_condition(const Node& name, const Node& argument, Subject subject) {
  const auto& kind = name.text();
  if (kind == "equals" || kind == "not") {
    const auto wanted = wanted_value(argument, subject);
    return {fmt::format("{} {}", kind == "not" ? "is not" : "is", dump_json(wanted)),
            [=, negated = kind == "not"](const Json& value, const Scope& scope) {
              return equals_wanted(value, wanted, scope, subject) != negated;
            }};
  }
  if (kind == "one_of") {
    auto choices = Json::array();
    for (const auto& choice : argument.as_list()) choices.push_back(wanted_value(choice, subject));
    return {"is one of " + dump_json(choices), [=](const Json& value, const Scope& scope) {
              return std::ranges::any_of(
                  choices, [&](const Json& choice) { return equals_wanted(value, choice, scope, subject); });
            }};
  }
  if (kind == "matches") {
    return {"matches " + argument.as_text(), [pattern = read_pattern(argument)](const Json& value, const Scope&) {
              return value.is_string() && pattern.search(plain_text(value)).value_or(false);
            }};
  }
  if (kind == "contains") {
    const auto wanted = wanted_value(argument, subject);
    return {"contains " + dump_json(wanted), [=](const Json& value, const Scope& scope) {
              if (value.is_string()) return plain_text(value).find(scope.fill(plain_text(wanted))) != std::string::npos;
              return value.is_array() && std::ranges::any_of(value, [&](const Json& item) {
                       return equals_wanted(item, wanted, scope, subject);
                     });
            }};
  }
  if (kind == "type") {
    static const std::vector<std::string> types{"null", "boolean", "integer", "number", "string", "array", "object"};
    const auto& type = argument.is_null() ? types.front() : types[argument.as_choice("type", types)];
    return {"has the type " + type, [=](const Json& value, const Scope&) {
              return type_name(value) == type || (type == "number" && value.is_number());
            }};
  }
  if (kind == "length") {
    const auto length = static_cast<std::size_t>(argument.as_integer(0, std::numeric_limits<int>::max()));
    return {fmt::format("has the length {}", length), [=](const Json& value, const Scope&) {
              return (value.is_string() || value.is_structured()) && length_of(value) == length;
            }};
  }
  return {fmt::format("is at {} {}", kind == "min" ? "least" : "most", argument.text()),
          [bound = read_bound(argument), is_min = kind == "min", subject](const Json& value, const Scope&) {
            const auto number = subject == Subject::header ? parse_json(plain_text(value)).value_or(Json()) : value;
            return number.is_number() && (is_min ? number.get<double>() >= bound : number.get<double>() <= bound);
          }};
}

bool Matcher::matches(const Json* value, const Scope& scope) const {
  if (value == nullptr || wants_absence_) return value == nullptr && wants_absence_;
  return std::ranges::all_of(conditions_, [&](const Condition& condition) { return condition.holds(*value, scope); });
}

std::string Matcher::describe(const Scope& scope) const {
  if (conditions_.empty()) return wants_absence_ ? "is absent" : "is present";
  std::vector<std::string> clauses;
  clauses.reserve(conditions_.size());
  for (const auto& condition : conditions_) clauses.push_back(scope.fill(condition.clause));
  return join(clauses, " and ");
}

}  // namespace pinproof::harness
