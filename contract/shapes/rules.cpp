#include "contract/shapes/rules.hpp"

#include <map>
#include <set>

#include <nlohmann/json.hpp>

#include "contract/shapes/schema_rewinder.hpp"

namespace pinproof::shape_check {
namespace {

/// Builds the rules of one change, and translates their pointers from the stage next to that change to the target
/// stage.
class RuleBuilder {
 public:
  RuleBuilder(const History& history, std::size_t index, std::size_t stage, Tracer& tracer,
              std::vector<FieldRule>& rules)
      : tracer_(tracer),
        change_(*history.changes()[index]),
        is_past_(index < stage),
        side_(is_past_ ? index + 1 : index),
        rules_(rules) {}

  void write() {
    visit_edit(
        change_.edit,
        [&](const edit::Remove& removal) {
          const auto type = removal.was->is_number_float() ? "number" : type_name(*removal.was);
          is_past_ ? absent(removal.field) : present(removal.field, type);
        },
        [&](const edit::Add& addition) { is_past_ ? present(addition.field) : absent(addition.field); },
        [&](const edit::Move& move) { move.groups() ? write_grouping(move) : write_move(move); },
        [&](const edit::Retype& retype) { write_retype(retype); },
        [&](const edit::MapValues& mapping) { write_mapping(mapping); }, [](const edit::NonField auto&) {});
  }

 private:
  /// These two return the new rule, or null if the field has no location at the target stage.
  FieldRule* present(const Pointer& field, std::string_view type = {}, const std::optional<Pointer>& scope = {}) {
    const auto trace = tracer_.trace(field, side_);
    if (!trace) return nullptr;
    auto& rule = add(FieldRule::Kind::present, trace->at);
    rule.may_be_absent = trace->may_be_absent;
    if (!trace->retyped && !trace->mapped) rule.type = type;
    if (const auto inside = tracer_.trace_absent(scope.value_or(field.parent()) / "", side_)) {
      rule.anchor = shared_parent(*inside, rule.at).tokens.size();
    }
    return &rule;
  }

  FieldRule* absent(const Pointer& field, FieldRule::Kind kind = FieldRule::Kind::absent) {
    const auto at = tracer_.trace_absent(field, side_);
    return at ? &add(kind, *at) : nullptr;
  }

  FieldRule& add(FieldRule::Kind kind, const Pointer& at) {
    return rules_.emplace_back(FieldRule{kind, &change_, is_past_, at, at.parent().tokens.size(), change_.optional});
  }

  void write_move(const edit::Move& move) {
    const auto& own = is_past_ ? move.to : move.from;
    const auto& other = is_past_ ? move.from : move.to;
    const bool overlap = own.starts_with(other) || other.starts_with(own);
    std::optional<Pointer> own_place;
    if (auto* rule = present(own, {}, shared_parent(own, other))) {
      own_place = rule->at;
      if (!overlap) rule->counterpart = tracer_.trace_absent(other, side_);
    }
    if (overlap) return;
    if (auto* rule = absent(other, is_past_ ? FieldRule::Kind::absent : FieldRule::Kind::early))
      rule->counterpart = own_place;
  }

  void write_grouping(const edit::Move& move) {
    present(move.from);
    auto* rule = present(move.to, "object");
    if (rule != nullptr && !is_past_) rule->kind = FieldRule::Kind::ungrouped;
  }

  void write_retype(const edit::Retype& retype) {
    const auto& type = is_past_ ? retype.to : retype.from;
    const auto* rule = present(retype.field, type);
    if (rule != nullptr && rule->type == "array" && retype.key) {
      present(retype.field / "*" / *retype.key, {}, retype.field / "*");
    }
  }

  void write_mapping(const edit::MapValues& mapping) {
    auto* rule = present(mapping.field);
    if (rule == nullptr) return;
    for (const auto& [was, is] : mapping.values) {
      const auto trace = tracer_.trace(mapping.field, side_, is_past_ ? is : was);
      if (!trace->retyped) rule->values.push_back({trace->value, is_past_ ? was : is});
    }
  }

  Tracer& tracer_;
  const Change& change_;
  bool is_past_;
  std::size_t side_;
  std::vector<FieldRule>& rules_;
};

/// One change may reuse a name that another change has removed.
void allow_reused_names(std::vector<FieldRule>& rules, SchemaRewinder* schema) {
  std::set<Pointer> filled;
  for (const auto& rule : rules) {
    if (rule.kind != FieldRule::Kind::present) continue;
    for (auto at = rule.at; !at.empty(); at = at.parent()) filled.insert(at);
  }
  const auto is_filled = [&](const Pointer& at) {
    return filled.contains(at) || (schema != nullptr && schema->presence_of(at).required);
  };
  std::erase_if(rules, [&](const FieldRule& rule) {
    return (rule.kind == FieldRule::Kind::absent || rule.kind == FieldRule::Kind::early) && is_filled(rule.at);
  });
  for (auto& rule : rules) {
    if (rule.kind == FieldRule::Kind::present && rule.counterpart && is_filled(*rule.counterpart))
      rule.counterpart.reset();
  }
}

/// All rules for the same field share whether the field is optional, and which values are valid.
void merge_rules_by_field(std::vector<FieldRule>& rules) {
  struct FieldInfo {
    bool optional = false;
    std::set<Json> right_values;
  };
  std::map<std::pair<FieldRule::Kind, Pointer>, FieldInfo> by_field;
  for (const auto& rule : rules) {
    auto& known = by_field[{rule.kind, rule.at}];
    known.optional = known.optional || rule.optional;
    for (const auto& value : rule.values) known.right_values.insert(*value.right);
  }
  for (auto& rule : rules) {
    const auto& known = by_field.at({rule.kind, rule.at});
    rule.optional = known.optional;
    for (auto& value : rule.values) {
      if (known.right_values.contains(*value.wrong)) value.wrong = nullptr;
    }
  }
}

void resolve_presence(FieldRule& rule, SchemaRewinder* schema) {
  const auto& tokens = rule.at.tokens;
  for (auto size = rule.anchor + 1; size < tokens.size(); ++size) {
    if (tokens[size - 1] == "*") rule.anchor = size;
  }
  for (auto size = rule.anchor + 1; schema != nullptr && size <= tokens.size(); ++size) {
    rule.optional = rule.optional || schema->presence_of(head_of(rule.at, size)).is_optional();
  }
}

}  // namespace

std::vector<FieldRule> field_rules(const History& history, std::size_t stage, SchemaRewinder* schema) {
  std::vector<FieldRule> rules;
  Tracer tracer(history, stage);
  for (auto index = stage; index < history.newest(); ++index) RuleBuilder(history, index, stage, tracer, rules).write();
  for (auto index = stage; index > 0; --index) RuleBuilder(history, index - 1, stage, tracer, rules).write();
  allow_reused_names(rules, schema);
  for (auto& rule : rules) {
    if (rule.kind == FieldRule::Kind::present) resolve_presence(rule, schema);
  }
  merge_rules_by_field(rules);
  return rules;
}

}  // namespace pinproof::shape_check
