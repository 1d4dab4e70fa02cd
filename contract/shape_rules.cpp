#include "contract/shape_rules.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

#include "contract/shape_schema.hpp"

namespace pinproof::shaping {
namespace {

/// Writes down what one change says, and carries it from the near side of that change to the stage in question.
class RuleWriter {
 public:
  RuleWriter(const History& history, std::size_t index, std::size_t stage, std::vector<FieldRule>& rules)
      : history_(history),
        change_(*history.changes()[index]),
        is_past_(index < stage),
        side_(is_past_ ? index + 1 : index),
        stage_(stage),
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
    const auto trace = history_.trace(field, side_, stage_);
    if (!trace) return nullptr;
    auto& rule = add(FieldRule::Kind::present, trace->at);
    rule.doubtful = trace->doubtful;
    if (!trace->retyped && trace->mappings.empty()) rule.type = type;
    if (const auto inside = history_.trace_vacancy(scope.value_or(field.parent()) / "", side_, stage_)) {
      rule.anchor = shared_parent(*inside, rule.at).tokens.size();
    }
    return &rule;
  }

  FieldRule* vacant(const Pointer& field, FieldRule::Kind kind = FieldRule::Kind::absent) {
    const auto at = history_.trace_vacancy(field, side_, stage_);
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
      if (!overlap) rule->twin = history_.trace_vacancy(other, side_, stage_);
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
    const auto trace = history_.trace(mapping.field, side_, stage_);
    if (rule == nullptr || trace->retyped) return;
    for (const auto& pair : mapping.values) {
      auto right = is_past_ ? pair.is : pair.was;
      for (const auto* passed : trace->mappings) right = respelled(right, *passed);
      rule->values.push_back({right, is_past_ ? pair.was : pair.is});
    }
  }

  SharedJson respelled(const SharedJson& value, const edit::MapValues& mapping) const {
    for (const auto& pair : mapping.values) {
      if (same_json(is_past_ ? *pair.was : *pair.is, *value)) return is_past_ ? pair.is : pair.was;
    }
    return value;
  }

  const History& history_;
  const Change& change_;
  bool is_past_;
  std::size_t side_;
  std::size_t stage_;
  std::vector<FieldRule>& rules_;
};

/// A name that one change vacates, another may fill.
void allow_reused_names(std::vector<FieldRule>& rules, const SchemaDraft* schema) {
  std::vector<Pointer> filled;
  for (const auto& rule : rules) {
    if (rule.kind == FieldRule::Kind::present) filled.push_back(rule.at);
  }
  const auto is_filled = [&](const Pointer& at) {
    return std::ranges::any_of(filled, [&](const Pointer& field) { return field.starts_with(at); }) ||
           (schema != nullptr && schema->listing(at).required);
  };
  std::erase_if(rules, [&](const FieldRule& rule) {
    return (rule.kind == FieldRule::Kind::absent || rule.kind == FieldRule::Kind::early) && is_filled(rule.at);
  });
  for (auto& rule : rules) {
    if (rule.kind == FieldRule::Kind::present && rule.twin && is_filled(*rule.twin)) rule.twin.reset();
  }
}

/// What one rule knows of a field holds for the other rules on it.
void share_knowledge(FieldRule& rule, const FieldRule& other) {
  if (rule.at != other.at || rule.kind != other.kind) return;
  rule.optional = rule.optional || other.optional;
  for (auto& value : rule.values) {
    const auto is_right = [&](const auto& each) { return value.wrong && same_json(*each.right, *value.wrong); };
    if (std::ranges::any_of(other.values, is_right)) value.wrong = nullptr;
  }
}

void settle_presence(FieldRule& rule, const SchemaDraft* schema) {
  const auto& tokens = rule.at.tokens;
  for (auto size = rule.anchor + 1; size < tokens.size(); ++size) {
    if (tokens[size - 1] == "*") rule.anchor = size;
  }
  for (auto size = rule.anchor + 1; schema != nullptr && size <= tokens.size(); ++size) {
    rule.optional = rule.optional || schema->listing(head_of(rule.at, size)).is_optional();
  }
}

}  // namespace

std::vector<FieldRule> field_rules(const History& history, std::size_t stage, const SchemaDraft* schema) {
  std::vector<FieldRule> rules;
  for (auto index = stage; index < history.newest(); ++index) RuleWriter(history, index, stage, rules).write();
  for (auto index = stage; index > 0; --index) RuleWriter(history, index - 1, stage, rules).write();
  allow_reused_names(rules, schema);
  for (auto& rule : rules) {
    if (rule.kind == FieldRule::Kind::present) settle_presence(rule, schema);
  }
  for (auto& rule : rules) {
    for (const auto& other : rules) share_knowledge(rule, other);
  }
  return rules;
}

}  // namespace pinproof::shaping
