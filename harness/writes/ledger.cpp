#include "harness/writes/ledger.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "formats/http/url.hpp"
#include "harness/scenario/send.hpp"
#include "harness/writes/overwrite.hpp"
#include "harness/writes/permission.hpp"
#include "harness/writes/targets.hpp"

namespace pinproof::harness {
namespace {

using State = Creation::State;

/// The endpoint whose path a request has, even if it has another method or a bad version. May be null.
const Endpoint* endpoint_at_path(const TargetInfo& info, const PreparedRequest& prepared) {
  if (prepared.intent.endpoint != nullptr) return prepared.intent.endpoint;
  const auto endpoints = info.index.endpoints_at(split_path(info, path_below_target(info, prepared.request)).rest);
  const auto best =
      std::ranges::min_element(endpoints, {}, [](const Endpoint* it) { return it->path.parameters().size(); });
  return best != endpoints.end() ? *best : nullptr;
}

std::vector<std::string> path_values(const TargetInfo& info, const Endpoint& endpoint, const HttpRequest& request) {
  const auto fields = endpoint.path.match(split_path(info, path_below_target(info, request)).rest);
  return collect(fields.value_or(std::vector<Field>{}), &Field::value);
}

void set_leading_arguments(Call& call, const std::vector<std::string>& values) {
  const auto names = call.endpoint->path.parameters();
  for (std::size_t i = 0; i < values.size() && i < names.size(); ++i) call.arguments.push_back({names[i], values[i]});
}

const Resource* resource_created_by(const TargetInfo& info, const Endpoint* endpoint) {
  const bool creates = endpoint != nullptr && endpoint->operation == Endpoint::Operation::create;
  return creates ? info.contract.resource(endpoint->resource) : nullptr;
}

}  // namespace

Ledger::Ledger(const TargetInfo& info, Client& client, Mark mark, bool is_builtin, WriteHistory& history)
    : info_(info), client_(client), history_(history), mark_(std::move(mark)), is_builtin_(is_builtin) {}

PreparedRequest Ledger::admit(Call call) {
  require_write_permission(info_, call);
  if (call.endpoint != nullptr && call.path.empty()) {
    const bool may_create = call.method.empty();
    // A scenario that serves every kind of write gives an id to a create too.
    if (is_builtin_ && may_create && call.endpoint->operation == Endpoint::Operation::create) call.arguments.clear();
    if (may_create && call.arguments.empty() && creates_by_put(info_, *call.endpoint)) {
      return admit_put_create(std::move(call));
    }
    point_at_own_records(call);
  }
  auto marked = mark_body(call);
  auto prepared = permit(info_, call, is_builtin_);
  if (is_safe(prepared.request)) return prepared;
  prepared.written = marked.body;

  const auto* endpoint = endpoint_at_path(info_, prepared);
  const auto values =
      endpoint != nullptr ? path_values(info_, *endpoint, prepared.request) : std::vector<std::string>{};
  if (endpoint != nullptr && !info_.options.owns_target) require_own_target(prepared, *endpoint, values);
  track(prepared, endpoint, values, std::move(marked));
  return prepared;
}

PreparedRequest Ledger::admit_put_create(Call call) {
  const auto& endpoint = *call.endpoint;
  require_cleanup(info_, endpoint);
  if (needs_own_parents(info_, endpoint)) point_at_own_parents(call);
  auto parents = collect(call.arguments, &Field::value);
  const auto version = version_of_call(info_, call);
  auto marked = mark_body(call);
  auto id = id_for_put(info_, endpoint, version, mark_, marked);
  call.arguments.push_back({endpoint.path.parameters().back(), id});
  auto prepared = prepare(info_, call);
  prepared.written = marked.body;
  set_checkpoint();
  Collection collection(info_, *info_.contract.resource(endpoint.resource), std::move(parents), version, prepared.key);
  track_creation(prepared, std::move(collection), std::move(marked), std::move(id));
  return prepared;
}

void Ledger::set_checkpoint() {
  if (checkpoint_.writes_sent == client_.writes_sent()) return;
  checkpoint_ = {client_.writes_sent(), entries_.size(), open_writes_.size()};
}

/// Called before the write is sent, because its response may never arrive.
void Ledger::track(const PreparedRequest& prepared, const Endpoint* endpoint, const std::vector<std::string>& values,
                   MarkedBody marked) {
  set_checkpoint();
  if (const auto* resource = resource_created_by(info_, prepared.intent.endpoint)) {
    const auto version =
        prepared.intent.version.value_or(info_.newest_known(*prepared.intent.endpoint).value_or(Version{}));
    return track_creation(prepared, Collection(info_, *resource, values, version, prepared.key), std::move(marked));
  }
  auto* entry = endpoint != nullptr ? owned(endpoint->resource, values) : nullptr;
  const auto is_builtin = [&](Endpoint::Operation operation) {
    return is_builtin_ && endpoint != nullptr && endpoint->operation == operation;
  };
  if (entry != nullptr && is_builtin(Endpoint::Operation::action) && track_action(prepared, *endpoint, *entry)) return;
  if (entry != nullptr && prepared.request.method == "DELETE") {
    checkpoint_.deletions.try_emplace(entry, entry->deletion);
    entry->deletion.note(prepared, nullptr);
  } else if (!is_builtin(Endpoint::Operation::update)) {
    open_writes_.push_back(prepared.request_line());
  }
  has_written_ = true;
}

void Ledger::track_creation(const PreparedRequest& prepared, Collection collection, MarkedBody marked,
                            std::string put_id) {
  const auto reason = history_.skip_reasons.find(collection.resource().name);
  if (is_builtin_ && reason != history_.skip_reasons.end()) throw Skipped(reason->second);
  has_marked_create_ = marked.body && has_mark(*marked.body, marked.words);
  entries_.push_back(
      {Creation(info_, client_, std::move(collection), prepared, std::move(marked), is_builtin_, std::move(put_id))});
  has_written_ = true;
}

/// A move creates a record of the other resource, which the mark of the original proves to be ours.
bool Ledger::track_action(const PreparedRequest& prepared, const Endpoint& action, Entry& entry) {
  entry.had_action = true;
  const auto* destination = info_.contract.resource(action.action.move_to);
  if (destination == nullptr) return false;
  require_cleanup(info_, action);
  auto marked = entry.creation.marked();
  marked.body = nullptr;
  Collection collection(info_, *destination, {}, prepared.intent.version.value_or(Version{}), prepared.key);
  entries_.push_back({Creation(info_, client_, std::move(collection), prepared, std::move(marked), false)});
  // With an outcome, the clean-up looks for the original before it sends a DELETE.
  entry.deletion.outcome = prepared.request_line() + " was sent to move it";
  return true;
}

void Ledger::forget_unsent() {
  if (checkpoint_.writes_sent != client_.writes_sent()) return;
  for (const auto& [entry, deletion] : checkpoint_.deletions) entry->deletion = deletion;
  while (entries_.size() > checkpoint_.entries) entries_.pop_back();
  open_writes_.resize(checkpoint_.open_writes);
  checkpoint_ = {};
}

/// The record may have been created below a different parent from the one that the survey picked.
void Ledger::point_at_own_records(Call& call) {
  const auto& endpoint = *call.endpoint;
  if (is_builtin_ && call.method.empty() && call.arguments.empty() && needs_own_parents(info_, endpoint)) {
    return point_at_own_parents(call);
  }
  if (call.arguments.size() != 1) return;
  const auto* in_path = resource_in_path(info_, endpoint);
  const auto& resource = endpoint.resource.empty() && in_path != nullptr ? in_path->name : endpoint.resource;
  for (const auto& entry : std::views::reverse(entries_)) {
    const auto& collection = entry.creation.collection();
    if (entry.creation.id() == call.arguments.front().value && collection.resource().name == resource &&
        collection.parents().size() + 1 == endpoint.path.parameters().size()) {
      return set_leading_arguments(call, collection.parents());
    }
  }
}

void Ledger::point_at_own_parents(Call& call) {
  if (!own_parents_) own_parents_ = create_parents(*call.endpoint, call.key);
  set_leading_arguments(call, *own_parents_);
}

std::vector<std::string> Ledger::create_parents(const Endpoint& endpoint, const std::string& key) {
  const auto creators = parent_creators(info_, endpoint);
  own_parents_.emplace();
  try {
    for (const auto* creator : creators) {
      const auto version = info_.newest_known(*creator).value_or(Version{});
      auto call = call_at(info_.contract, *creator, version);
      call.key = key;
      call.body = example_body(info_, creator, version.text);
      const auto exchange = send_call(info_, client_, admit(std::move(call)));
      const auto* parent = record(exchange);
      if (parent == nullptr || parent->state() != State::ours) {
        throw Skipped(fmt::format("{} needs a parent that this run created, and {} created none (it answered {})",
                                  endpoint.name, creator->name, exchange.status()));
      }
      own_parents_->push_back(parent->id());
    }
  } catch (...) {
    own_parents_.reset();
    throw;
  }
  return *own_parents_;
}

SharedJson Ledger::marked_example(const Endpoint* endpoint) const {
  const auto* resource = is_builtin_ && endpoint != nullptr && is_creator(info_, *endpoint)
                             ? info_.contract.resource(endpoint->resource)
                             : nullptr;
  if (resource == nullptr || resource->examples.empty() || !info_.options.allow_writes) return nullptr;
  const auto& newest = resource->examples.back();
  return with_mark(info_, *endpoint, newest.since, *newest.body, mark_).body;
}

MarkedBody Ledger::mark_body(Call& call) const {
  auto body = parse_json(call.body);
  if (!body) return {};
  const auto* resource = call.endpoint != nullptr ? info_.contract.resource(call.endpoint->resource) : nullptr;
  if (!is_builtin_ || resource == nullptr || call.endpoint->operation == Endpoint::Operation::action) {
    const std::vector words{mark_.word};
    return {share(*body), has_mark(*body, words) ? words : std::vector<std::string>{}};
  }
  // The mark follows the schema of the create, so that an update sends the same values as the create.
  const auto version = version_of_call(info_, call);
  const auto* create = endpoint_for(info_, resource->name, Endpoint::Operation::create, version);
  const bool has_examples = !resource->examples.empty();
  auto marked = with_mark(info_, create != nullptr && has_examples ? *create : *call.endpoint, version, *body, mark_);
  call.body = dump_json(*marked.body);
  return marked;
}

void Ledger::require_own_target(const PreparedRequest& prepared, const Endpoint& endpoint,
                                const std::vector<std::string>& values) {
  const auto names = endpoint.path.parameters();
  const bool names_a_record = !endpoint.records.empty() || (prepared.sample && !names.empty());
  if (!names_a_record || values.size() != names.size()) return;

  if (!endpoint.records.empty()) {
    const auto& innermost = endpoint.records.back();
    const auto depth = static_cast<std::size_t>(std::ranges::find(names, innermost.name) - names.begin()) + 1;
    const bool picks_more = prepared.sample && depth < names.size();
    if (!picks_more && owned(innermost.resource, std::span(values).first(depth)) != nullptr) return;
  }
  const bool deletes = prepared.request.method == "DELETE";
  const bool only_adds = endpoint.operation == Endpoint::Operation::create && prepared.intent.endpoint != nullptr;
  if (info_.options.disposable && !deletes && (only_adds || !is_builtin_)) return;

  // A user's scenario may write to an id that does not exist, to check for a 404.
  const auto* resource = info_.contract.resource(endpoint.resource);
  if (!is_builtin_ && !prepared.sample && resource != nullptr && !only_adds && prepared.request.method != "PUT") {
    const Collection collection(info_, *resource, {values.begin(), values.end() - 1},
                                prepared.intent.version.value_or(Version{}), prepared.key);
    const auto found = collection.read(client_, values.back());
    if (found && found->status() == 404 &&
        !collection.list(client_, 1).value_or(Listing{}).records.contains(values.back())) {
      return;
    }
  }
  throw Skipped(fmt::format("{} would change a record that this run is not proved to have created{}",
                            prepared.request_line(),
                            deletes || is_builtin_ ? "" : "; pass --disposable to allow this"));
}

Ledger::Entry* Ledger::owned(std::string_view resource, std::span<const std::string> values) {
  for (auto& entry : std::views::reverse(entries_)) {
    const auto& collection = entry.creation.collection();
    if (entry.creation.state() != State::ours || entry.deletion.is_done || values.empty()) continue;
    const auto parents = values.first(values.size() - 1);
    if (collection.resource().name == resource && entry.creation.id() == values.back() &&
        (parents.empty() || std::ranges::equal(parents, collection.parents()))) {
      return &entry;
    }
  }
  return nullptr;
}

const Creation* Ledger::record(const Exchange& exchange) {
  if (is_safe(exchange.request)) return nullptr;
  const auto created = std::ranges::find_if(entries_, [&](const Entry& it) {
    return !it.creation.is_answered() && it.creation.request_line() == exchange.request_line();
  });
  if (created != entries_.end()) {
    created->creation.take_response(&exchange);
    // A PUT that finds no record does not reject the mark.
    if (created->creation.is_by_put() && exchange.status() == 404) has_marked_create_ = false;
    const auto* endpoint = exchange.intent.endpoint;
    return endpoint != nullptr && endpoint->operation == Endpoint::Operation::action ? nullptr : &created->creation;
  }
  const auto open = std::ranges::find(open_writes_, exchange.request_line());
  if (open != open_writes_.end() && !is_gateway_error(exchange.status())) open_writes_.erase(open);
  const auto* endpoint = exchange.request.method == "DELETE" ? endpoint_at_path(info_, exchange) : nullptr;
  if (endpoint == nullptr) return nullptr;
  auto* entry = owned(endpoint->resource, path_values(info_, *endpoint, exchange.request));
  if (entry != nullptr) entry->deletion.note(exchange, &exchange.response);
  return nullptr;
}

void Ledger::Deletion::note(const PreparedRequest& request, const HttpResponse* response) {
  const int status = response != nullptr ? response->status : 0;
  outcome = fmt::format("DELETE {} gave {}", path_of(request.request.target),
                        response != nullptr ? std::to_string(status) : "no response");
  is_pending = status == 0 || status == 202 || is_gateway_error(status);
  is_done = response != nullptr && response->succeeded() && status != 202 && !is_html(*response);
  if (response != nullptr && request.intent.version) tried.push_back(*request.intent.version);
}

void Ledger::send_finally(const Call& call) {
  auto prepared = admit(call);
  info_.coverage.note_request(prepared.intent.endpoint);
  if (const auto exchange = send_regardless(client_, std::move(prepared))) record(*exchange);
}

}  // namespace pinproof::harness
