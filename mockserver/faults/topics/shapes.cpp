#include <algorithm>

#include <nlohmann/json.hpp>

#include "mockserver/faults/features.hpp"
#include "mockserver/faults/middleware.hpp"
#include "mockserver/faults/mutators.hpp"
#include "mockserver/faults/topics.hpp"

namespace pinproof::mock::faults {
namespace {

using Operation = Endpoint::Operation;

template <Operation Kind>
bool reshapes_on(const Contract& contract) {
  return std::ranges::any_of(contract.endpoints, [&](const Endpoint& endpoint) {
    return endpoint.operation == Kind && is_plain_get(endpoint) && !visible_changes(contract, endpoint).empty();
  });
}

bool reshapes_pages(const Contract& contract) {
  return std::ranges::any_of(contract.endpoints, [&](const Endpoint& endpoint) {
    return has_second_page(contract, endpoint) && !visible_changes(contract, endpoint).empty();
  });
}

bool reshapes_long_list(const Contract& contract) {
  return std::ranges::any_of(contract.endpoints, [&](const Endpoint& endpoint) {
    return endpoint.operation == Operation::list && contract.resource(endpoint.resource)->records.size() > 1 &&
           !visible_changes(contract, endpoint).empty();
  });
}

bool reshapes_nested(const Contract& contract) {
  const auto changes = visible_changes(contract);
  const auto is_changed = [&](const NestedResource& nested) {
    return std::ranges::count(changes, nested.resource, &Change::owner) > 0;
  };
  return std::ranges::any_of(contract.endpoints, [&](const Endpoint& endpoint) {
    const bool may_be_gone = std::ranges::count(contract.deprecations, endpoint.name, &Deprecation::endpoint) > 0;
    return is_plain_get(endpoint) && !endpoint.resource.empty() && !may_be_gone &&
           std::ranges::any_of(contract.resource(endpoint.resource)->response.nested, is_changed);
  });
}

template <typename Kind, auto... Predicates>
bool has_edit(const Contract& contract) {
  return std::ranges::any_of(visible_changes(contract), [](const Change* change) {
    const auto* found = std::get_if<Kind>(&change->edit);
    return found != nullptr && (Predicates(*found) && ...);
  });
}
bool was_null(const edit::Remove& removal) { return removal.was->is_null(); }
bool is_rename(const edit::Move& move) { return !move.groups(); }

bool implies_old_version(const Contract& contract) {
  const Selector* fallback = contract.default_selector();
  return selects_by_pin(contract) || (fallback != nullptr && fallback->version.kind != VersionRef::Kind::current);
}

bool has_several_changes(const Contract& contract) { return visible_changes(contract).size() > 1; }

/// Whether a request can send the exact version of a change.
bool reaches_a_change(const Contract& contract) { return reshapes(contract) && takes_whole_version(contract); }

bool has_unchanged_version(const Contract& contract) {
  const auto gated = contract.versions_with_changes();
  const auto& listed = contract.versions.supported.listed;
  return has_date_range(contract) || std::any_of(listed.begin() + 1, listed.end(), [&](const Version& it) {
           return !std::ranges::binary_search(gated, it);
         });
}

bool requires_fields(const Contract& contract) {
  return std::ranges::any_of(contract.resources, [](const Resource& it) {
    const Json* required = it.response.schema ? find_at(*it.response.schema, Pointer{{"required"}}) : nullptr;
    return required != nullptr && required->size() > 1;
  });
}

/// A version that sorts between this version and the next one.
Version just_after(Version version) {
  ++version.rank.back();
  return version;
}

void always_downgrade(Contract& contract) {
  for (auto& change : contract.changes) {
    if (change.edits_body()) {
      change.version = just_after(std::max(change.version, contract.versions.supported.current(end_of_time)));
    }
  }
}

Change& last_visible_change(Contract& contract) {
  return contract.changes[visible_changes(contract).back() - contract.changes.data()];
}

void bring_forward(const Contract& contract, Change& change) {
  change.version = contract.versions.supported.before(change.version, end_of_time).value_or(change.version);
}

void change_early(Contract& contract) {
  for (auto& change : contract.changes) {
    if (change.edits_body()) bring_forward(contract, change);
  }
}

void change_late(Contract& contract) {
  for (auto& change : contract.changes) {
    if (change.edits_body()) change.version = just_after(change.version);
  }
}

void round_up_to_next_change(Contract& contract) {
  const auto gated = contract.versions_with_changes();
  for (auto& change : contract.changes) {
    const auto own = std::ranges::lower_bound(gated, change.version);
    change.version = just_after(own == gated.begin() ? contract.versions.supported.floor() : *(own - 1));
  }
}

void forget_nesting(Contract& contract) {
  for (auto& resource : contract.resources) resource.response.nested.clear();
}

/// Calls `Mix` to copy a part of the body in the newest shape into the correct body.
template <void (*Mix)(const Endpoint& endpoint, Json& body, const Json& newest)>
Handler mixing_in_newest(const Handler& next) {
  return [next, without_downgrade = with_mutated_contract(never_downgrade)(next)](const Call& call) {
    Outcome outcome = next(call);
    if (!is_served(call, outcome.trace) || is_write(call, outcome.trace)) return outcome;
    auto body = parse_json(outcome.response.body);
    const auto newest = parse_json(without_downgrade(call).response.body);
    if (!body || !newest) return outcome;
    Mix(*outcome.trace.endpoint, *body, *newest);
    outcome.response.body = dump_json(*body);
    return outcome;
  };
}

void take_last_item(const Endpoint& endpoint, Json& body, const Json& newest) {
  for (const auto& nested : endpoint.response.nested) {
    const auto items = find_all(newest, nested.at);
    if (items.size() < 2) continue;
    if (Json* last = find_at(body, items.back().at)) *last = *items.back().value;
  }
}

void drop_nulls(Json& record) {
  Json kept = Json::object();
  for (const auto& [name, value] : record.items()) {
    if (!value.is_null()) kept[name] = value;
  }
  record = std::move(kept);
}

/// Skips the first field, which is the id that later requests need.
void drop_second_field(Json& record) {
  if (record.size() > 1) record.erase(std::next(record.begin()));
}

void drop_last_field(Json& record) {
  if (!record.empty()) record.erase(std::prev(record.end()));
}

void retype_second_field(Json& record) {
  if (record.size() < 2) return;
  Json& value = *std::next(record.begin());
  value = value.is_string() ? Json::array({value}) : Json(plain_text(value));
}

/// Old versions get the old name of a moved field, with null as its value.
void stop_filling_old_names(Contract& contract) {
  std::vector<Change> changes;
  for (auto& change : contract.changes) {
    const auto* move = std::get_if<edit::Move>(&change.edit);
    if (move == nullptr || move->groups() || !change.in_response) {
      changes.push_back(change);
      continue;
    }
    changes.push_back({change.version, change.owner, edit::Remove{move->from, share(nullptr)}, /*in_request=*/false});
    changes.push_back({change.version, change.owner, edit::Add{move->to}, /*in_request=*/false});
    changes.emplace_back(change).in_response = false;
  }
  contract.changes = std::move(changes);
}

bool is_at_unchanged_version(const Call& call, const Trace& trace) {
  return !is_at_floor(call, trace) && !call.api->has_change_at(trace.resolution.version);
}

void add_field(Json& record) { record["labels"] = Json::array(); }

}  // namespace

std::vector<Fault> shapes() {
  return {
      {"newest-shape-always", "Old versions get the newest shape, with a correct echo.", reshapes,
       with_hidden_mutation(never_downgrade)},
      {"oldest-shape-always", "New versions get the oldest shape, with a correct echo.", reshapes,
       with_hidden_mutation(always_downgrade)},
      {"list-not-reshaped", "Lists have the newest shape at every version.", reshapes_on<Operation::list>,
       only(is_operation<Operation::list>, with_hidden_mutation(never_downgrade))},
      {"detail-not-reshaped", "A single record has the newest shape at every version.", reshapes_on<Operation::read>,
       only(is_operation<Operation::read>, with_hidden_mutation(never_downgrade))},
      {"nested-not-reshaped", "A nested resource has the newest shape at every version.", reshapes_nested,
       with_mutated_contract(forget_nesting)},
      {"last-item-not-reshaped", "The last item of a list has the newest shape.", reshapes_long_list,
       mixing_in_newest<take_last_item>},
      {"later-page-not-reshaped", "Pages after the first have the newest shape.", reshapes_pages,
       only(is_later_page, with_hidden_mutation(never_downgrade))},
      {"unnamed-version-not-reshaped", "The pin or the default sets the echo, but not the shape.",
       with<reshapes, implies_old_version>, only(sends_no_version, with_hidden_mutation(never_downgrade))},
      {"one-key-not-reshaped", "One API key gets the newest shape at every version.", with<reshapes, has_several_keys>,
       only(uses_last_key, with_hidden_mutation(never_downgrade))},
      {"changes-early", "Every change takes effect one version early.", reshapes, with_hidden_mutation(change_early)},
      {"changes-late", "Every change takes effect one version late.", reaches_a_change,
       with_hidden_mutation(change_late)},
      {"one-change-early", "The last change takes effect one version early.", has_several_changes,
       with_hidden_mutation([](Contract& contract) { bring_forward(contract, last_visible_change(contract)); })},
      {"one-change-forgotten", "The last change is not undone for old versions.", has_several_changes,
       with_hidden_mutation([](Contract& contract) { last_visible_change(contract).in_response = false; })},
      {"next-inflection-served", "A date between two changes gets the shape of the later change.",
       with<reshapes, has_date_range>, with_hidden_mutation(round_up_to_next_change)},
      {"removed-field-gone-early", "Old versions omit a field that was removed later.", has_edit<edit::Remove>,
       with_hidden_mutation(never_undo<edit::Remove>)},
      {"added-field-leaks", "Old versions have a field that was added later.", has_edit<edit::Add>,
       with_hidden_mutation(never_undo<edit::Add>)},
      {"new-type-leaks", "Old versions have a field's later type.", has_edit<edit::Retype>,
       with_hidden_mutation(never_undo<edit::Retype>)},
      {"new-value-leaks", "Old versions have a field's later values.", has_edit<edit::MapValues>,
       with_hidden_mutation(never_undo<edit::MapValues>)},
      {"old-name-unfilled", "A renamed field has its old name, and null for a value.", has_edit<edit::Move, is_rename>,
       with_hidden_mutation(stop_filling_old_names)},
      {"null-dropped", "A field that is null is omitted.", has_edit<edit::Remove, was_null>,
       editing_records(always, drop_nulls)},
      {"field-dropped", "The oldest version omits a required field.", requires_fields,
       editing_records(is_at_floor, drop_second_field)},
      {"field-retyped", "A required field has the wrong type at the newest version.", requires_fields,
       editing_records(is_at_current, retype_second_field)},
      {"addition-hidden", "Only the newest version has a field that all versions should have.",
       with<promises<&Promises::additions_reach_all>, has_several_versions>, editing_records(is_at_current, add_field)},
      {"undeclared-change", "A version with no declared change loses a field.",
       with<promises<&Promises::complete_changes>, has_unchanged_version, takes_whole_version>,
       editing_records(is_at_unchanged_version, drop_last_field)},
  };
}

}  // namespace pinproof::mock::faults
