#include "contract/shapes/rules.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <nlohmann/json.hpp>

#include "contract/shapes/schema.hpp"

namespace pinproof::shaping {
namespace {

/// Writes down what one change says, and carries it from the near side of that change to the stage in question.
class RuleWriter {
 public:
  RuleWriter(const History& history, std::size_t index, std::size_t stage, Tracer& tracer,
             std::vector<FieldRule>& rules)
      : tracer_(tracer),
        change_(*history.changes()[index]),
        is_past_(index < stage),
        side_(is_past_ ? index + 1 : index),
        rules_(rules) {}

  void write() {
    if (const auto* removal = std::get_if<edit::Remove>(&change_.edit)) {
      const auto type = removal->was->is_number_float() ? "number" : type_name(*removal->was);
      is_past_ ? vacant(removal->field) : present(removal->field, type);
    } else if (const auto* addition = std::get_if<edit::Add>(&change_.edit)) {
      is_past_ ? present(addition->field) : vacant(addition->field);
    } else if (const auto* move = std::get_if<edit::Move>(&change_.edit)) {
      move->groups() ? write_grouping(*move) : write_move(*move);
    } else if (const auto* retype = std::get_if<edit::Retype>(&change_.edit)) {
      write_retype(*retype);
    } else {
      write_mapping(std::get<edit::MapValues>(change_.edit));
    }
  }

 private:
  /// Each of these two gives the rule that it has added, or null if the field has no place at the stage.
  FieldRule* present(const Pointer& field, std::string_view type = {}, const std::optional<Pointer>& scope = {}) {
    const auto trace = tracer_.trace(field, side_);
    if (!trace) return nullptr;
    auto& rule = add(FieldRule::Kind::present, trace->at);
    rule.doubtful = trace->doubtful;
    if (!trace->retyped && !trace->mapped) rule.type = type;
    if (const auto inside = tracer_.trace_vacancy(scope.value_or(field.parent()) / "", side_)) {
      rule.anchor = shared_parent(*inside, rule.at).tokens.size();
    }
    return &rule;
  }

  FieldRule* vacant(const Pointer& field, FieldRule::Kind kind = FieldRule::Kind::absent) {
    const auto at = tracer_.trace_vacancy(field, side_);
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
      if (!overlap) rule->twin = tracer_.trace_vacancy(other, side_);
    }
    if (overlap) return;
    if (auto* rule = vacant(other, is_past_ ? FieldRule::Kind::absent : FieldRule::Kind::early)) rule->twin = own_place;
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

/// A name that one change vacates, another may fill.
void allow_reused_names(std::vector<FieldRule>& rules, SchemaDraft* schema) {
  std::set<Pointer> filled;
  for (const auto& rule : rules) {
    if (rule.kind != FieldRule::Kind::present) continue;
    for (auto at = rule.at; !at.empty(); at = at.parent()) filled.insert(at);
  }
  const auto is_filled = [&](const Pointer& at) {
    return filled.contains(at) || (schema != nullptr && schema->listing(at).required);
  };
  std::erase_if(rules, [&](const FieldRule& rule) {
    return (rule.kind == FieldRule::Kind::absent || rule.kind == FieldRule::Kind::early) && is_filled(rule.at);
  });
  for (auto& rule : rules) {
    if (rule.kind == FieldRule::Kind::present && rule.twin && is_filled(*rule.twin)) rule.twin.reset();
  }
}

/// What one rule knows of a field holds for the other rules on it.
void share_knowledge(std::vector<FieldRule>& rules) {
  struct Knowledge {
    bool optional = false;
    std::set<Json> right_values;
  };
  std::map<std::pair<FieldRule::Kind, Pointer>, Knowledge> by_field;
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

void settle_presence(FieldRule& rule, SchemaDraft* schema) {
  const auto& tokens = rule.at.tokens;
  for (auto size = rule.anchor + 1; size < tokens.size(); ++size) {
    if (tokens[size - 1] == "*") rule.anchor = size;
  }
  for (auto size = rule.anchor + 1; schema != nullptr && size <= tokens.size(); ++size) {
    rule.optional = rule.optional || schema->listing(head_of(rule.at, size)).is_optional();
  }
}

}  // namespace

std::vector<FieldRule> field_rules(const History& history, std::size_t stage, SchemaDraft* schema) {
  std::vector<FieldRule> rules;
  Tracer tracer(history, stage);
  for (auto index = stage; index < history.newest(); ++index) RuleWriter(history, index, stage, tracer, rules).write();
  for (auto index = stage; index > 0; --index) RuleWriter(history, index - 1, stage, tracer, rules).write();
  allow_reused_names(rules, schema);
  for (auto& rule : rules) {
    if (rule.kind == FieldRule::Kind::present) settle_presence(rule, schema);
  }
  share_knowledge(rules);
  return rules;
}

}  // namespace pinproof::shaping
