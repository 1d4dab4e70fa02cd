#include "contract/shape_history.hpp"

#include <algorithm>

namespace pinproof::shaping {
namespace {

bool edits_a_field(const Edit& edit) {
  return !std::holds_alternative<edit::Status>(edit) && !std::holds_alternative<edit::AddRoute>(edit) &&
         !std::holds_alternative<edit::DropRoute>(edit);
}

bool is_just(const Pointer& pointer, const Pointer& field) {
  return pointer.tokens.size() == field.tokens.size() && lies_within(pointer, field);
}

// Each `cross` takes a trace over one edit, and says whether the field exists on the other side.

bool cross_grouping(Trace& trace, const Pointer& field, bool forward) {
  if (!lies_within(trace.at, field) || is_just(trace.at, field)) return true;
  auto& tokens = trace.at.tokens;
  const auto group = tokens.begin() + std::ssize(field.tokens);
  if (forward) {
    tokens.insert(group, "*");
    return true;
  }
  tokens.erase(group);
  return tokens.size() > field.tokens.size();
}

bool cross_move(Trace& trace, const edit::Move& move, bool forward) {
  if (move.groups()) return cross_grouping(trace, move.from, forward);
  const auto& source = forward ? move.from : move.to;
  const auto& target = forward ? move.to : move.from;
  const auto shared = shared_parent(source, target).tokens.size();
  if (!lies_within(trace.at, source)) {
    const auto size = trace.at.tokens.size();
    trace.doubtful = trace.doubtful || (size > shared && lies_within(trace.at, head_of(source, size)));
    return !lies_within(trace.at, target);
  }
  trace.at = head_of(trace.at, shared) / tail_of(target, shared) / tail_of(trace.at, source.tokens.size());
  return true;
}

bool cross_retype(Trace& trace, const edit::Retype& retype, bool forward) {
  if (!lies_within(trace.at, retype.field)) return true;
  if (is_just(trace.at, retype.field)) {
    trace.retyped = true;
    return true;
  }
  if (!retype.key) return false;
  const bool becomes_object = (forward ? retype.to : retype.from) == "object";
  return !becomes_object || !lies_within(trace.at, retype.field / "*" / head_of(*retype.key, 1));
}

bool cross_edit(Trace& trace, const Edit& edit, bool forward) {
  // Whatever has the name of a removed or added field on the far side of that edit is another field.
  if (const auto* removal = std::get_if<edit::Remove>(&edit)) return !lies_within(trace.at, removal->field);
  if (const auto* addition = std::get_if<edit::Add>(&edit)) return !lies_within(trace.at, addition->field);
  if (const auto* move = std::get_if<edit::Move>(&edit)) return cross_move(trace, *move, forward);
  if (const auto* retype = std::get_if<edit::Retype>(&edit)) return cross_retype(trace, *retype, forward);
  const auto& mapping = std::get<edit::MapValues>(edit);
  if (is_just(trace.at, mapping.field)) trace.mappings.push_back(&mapping);
  return true;
}

}  // namespace

bool lies_within(const Pointer& pointer, const Pointer& prefix) {
  const auto stands_for = [](const std::string& wanted, const std::string& token) {
    return wanted == "*" || wanted == token;
  };
  return pointer.tokens.size() >= prefix.tokens.size() &&
         std::equal(prefix.tokens.begin(), prefix.tokens.end(), pointer.tokens.begin(), stands_for);
}

Pointer head_of(const Pointer& pointer, std::size_t size) {
  Pointer head = pointer;
  head.tokens.resize(std::min(size, pointer.tokens.size()));
  return head;
}

Pointer tail_of(const Pointer& pointer, std::size_t skipped) {
  const auto tail = std::span(pointer.tokens).subspan(std::min(skipped, pointer.tokens.size()));
  return {{tail.begin(), tail.end()}};
}

Pointer shared_parent(const Pointer& a, const Pointer& b) {
  auto shared = a.parent();
  while (!b.parent().starts_with(shared)) shared = shared.parent();
  return shared;
}

History::History(const Contract& contract, std::string_view owner, Direction direction) {
  for (const auto& change : contract.changes) {
    if (change.owner == owner && change.applies_to(direction) && edits_a_field(change.edit)) {
      changes_.push_back(&change);
    }
  }
}

std::size_t History::stage_of(const Version& version) const {
  return std::ranges::count_if(changes_, [&](const Change* change) { return change->version <= version; });
}

std::optional<Trace> History::trace(const Pointer& field, std::size_t from, std::size_t to) const {
  Trace trace{field};
  const bool forward = from < to;
  while (from != to) {
    if (!cross_edit(trace, changes_[forward ? from++ : --from]->edit, forward)) return std::nullopt;
  }
  return trace;
}

std::optional<Pointer> History::trace_vacancy(const Pointer& field, std::size_t from, std::size_t to) const {
  const std::string unused_name(1, '\0');
  const auto sibling = trace(field.parent() / unused_name, from, to);
  if (!sibling) return std::nullopt;
  return sibling->at.parent() / field.tokens.back();
}

}  // namespace pinproof::shaping
