#include "contract/shapes/history.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

namespace pinproof::shape_check {
namespace {

bool is_exactly(const Pointer& pointer, const Pointer& field) {
  return pointer.tokens.size() == field.tokens.size() && is_within(pointer, field);
}

// Each `cross_` function moves a trace over one edit, and returns whether the field exists on the other side.

bool cross_grouping(Trace& trace, const Pointer& field, bool forward) {
  if (!is_within(trace.at, field) || is_exactly(trace.at, field)) return true;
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
  if (!is_within(trace.at, source)) {
    const auto size = trace.at.tokens.size();
    trace.may_be_absent = trace.may_be_absent || (size > shared && is_within(trace.at, head_of(source, size)));
    return !is_within(trace.at, target);
  }
  trace.at = head_of(trace.at, shared) / tail_of(target, shared) / tail_of(trace.at, source.tokens.size());
  return true;
}

bool cross_retype(Trace& trace, const edit::Retype& retype, bool forward) {
  if (!is_within(trace.at, retype.field)) return true;
  if (is_exactly(trace.at, retype.field)) {
    trace.retyped = true;
    return true;
  }
  if (!retype.key) return false;
  const bool becomes_object = (forward ? retype.to : retype.from) == "object";
  return !becomes_object || !is_within(trace.at, retype.field / "*" / head_of(*retype.key, 1));
}

bool cross_mapping(Trace& trace, const edit::MapValues& mapping, bool forward) {
  if (!is_exactly(trace.at, mapping.field)) return true;
  trace.mapped = true;
  for (const auto& [was, is] : mapping.values) {
    if (!trace.value || !same_json(forward ? *was : *is, *trace.value)) continue;
    trace.value = forward ? is : was;
    break;
  }
  return true;
}

bool cross_edit(Trace& trace, const Edit& edit, bool forward) {
  // On the other side of a removal or an addition, a field with the same name is a different field.
  return visit_edit(
      edit, [&](const edit::Remove& removal) { return !is_within(trace.at, removal.field); },
      [&](const edit::Add& addition) { return !is_within(trace.at, addition.field); },
      [&](const edit::Move& move) { return cross_move(trace, move, forward); },
      [&](const edit::Retype& retype) { return cross_retype(trace, retype, forward); },
      [&](const edit::MapValues& mapping) { return cross_mapping(trace, mapping, forward); },
      [](const edit::NonField auto&) { return true; });
}

/// Joins the first part of a trace to the cached rest.
std::optional<Trace> continued(const Trace& first, std::optional<Trace> rest) {
  if (!rest) return rest;
  rest->retyped = rest->retyped || first.retyped;
  rest->may_be_absent = rest->may_be_absent || first.may_be_absent;
  rest->mapped = rest->mapped || first.mapped;
  return rest;
}

}  // namespace

bool is_within(const Pointer& pointer, const Pointer& prefix) {
  const auto matches = [](const std::string& wanted, const std::string& token) {
    return wanted == "*" || wanted == token;
  };
  return pointer.tokens.size() >= prefix.tokens.size() &&
         std::equal(prefix.tokens.begin(), prefix.tokens.end(), pointer.tokens.begin(), matches);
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

std::vector<std::string> names_edited_by(const Change& change) {
  const auto* move = std::get_if<edit::Move>(&change.edit);
  if (move == nullptr) return {change.field()->tokens.back()};
  // A move also creates and empties the parents that its two pointers do not share.
  const auto shared = shared_parent(move->from, move->to).tokens.size();
  return (tail_of(move->from, shared) / tail_of(move->to, shared)).tokens;
}

History::History(std::span<const Change* const> changes, Direction direction) {
  for (const auto* change : changes) {
    if (!change->edits_body() || !change->applies_to(direction)) continue;
    for (const auto& name : names_edited_by(*change)) indices_by_name_[name].push_back(changes_.size());
    changes_.push_back(change);
  }
}

std::size_t History::stage_of(const Version& version) const {
  return std::ranges::upper_bound(changes_, version, {}, &Change::version) - changes_.begin();
}

std::optional<Trace> History::trace_back(const Pointer& field, const Version& version) const {
  return Tracer(*this, stage_of(version)).trace(field, newest());
}

std::optional<std::size_t> History::next_change(const Pointer& field, std::size_t from, std::size_t to) const {
  std::optional<std::size_t> next;
  const auto names = (field / "*").tokens;
  for (const auto& name : names) {
    const auto found = indices_by_name_.find(name);
    if (found == indices_by_name_.end()) continue;
    const auto first = std::ranges::lower_bound(found->second, std::min(from, to));
    const auto last = std::ranges::lower_bound(found->second, std::max(from, to));
    if (first == last) continue;
    next = from < to ? std::min(*first, next.value_or(to)) : std::max(*std::prev(last), next.value_or(to));
  }
  return next;
}

std::optional<Trace> Tracer::trace(const Pointer& field, std::size_t from, SharedJson value) {
  Trace start{.at = field, .value = std::move(value)};
  const auto first_change = history_.next_change(field, from, stage_);
  if (!first_change) return start;
  auto end = follow(start, *first_change);
  cache_.emplace(cache_key(start, *first_change), end);
  return end;
}

std::optional<Pointer> Tracer::trace_absent(const Pointer& field, std::size_t from) {
  const std::string unused_name(1, '\0');
  const auto sibling = trace(field.parent() / unused_name, from);
  if (!sibling) return std::nullopt;
  return sibling->at.parent() / field.tokens.back();
}

Tracer::CacheKey Tracer::cache_key(const Trace& trace, std::size_t change) {
  return {change, trace.at, trace.value ? dump_json(*trace.value) : ""};
}

std::optional<Trace> Tracer::follow(Trace trace, std::size_t first_change) const {
  const bool forward = first_change < stage_;
  for (std::optional change = first_change; change;) {
    if (const auto rest = cache_.find(cache_key(trace, *change)); rest != cache_.end()) {
      return continued(trace, rest->second);
    }
    if (!cross_edit(trace, history_.changes()[*change]->edit, forward)) return std::nullopt;
    change = history_.next_change(trace.at, forward ? *change + 1 : *change, stage_);
  }
  return trace;
}

}  // namespace pinproof::shape_check
