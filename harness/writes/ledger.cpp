#include "harness/writes/ledger.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/url.hpp"
#include "harness/scenario/send.hpp"
#include "harness/writes/permission.hpp"

namespace pinproof::harness {
namespace {

using State = Creation::State;

/// The endpoint whose path a request has, even if it has another method or a bad version. May be null.
const Route* route_at_path(const Facts& facts, const Outgoing& outgoing) {
  if (outgoing.intent.route != nullptr) return outgoing.intent.route;
  const auto routes = facts.index.routes_at(split_path(facts, path_below_target(facts, outgoing.request)).rest);
  const auto best = std::ranges::min_element(routes, {}, [](const Route* it) { return it->path.parameters().size(); });
  return best != routes.end() ? *best : nullptr;
}

std::vector<std::string> path_values(const Facts& facts, const Route& route, const HttpRequest& request) {
  const auto fields = route.path.match(split_path(facts, path_below_target(facts, request)).rest);
  std::vector<std::string> values;
  for (const auto& field : fields.value_or(std::vector<Field>{})) values.push_back(field.value);
  return values;
}

void set_leading_arguments(Call& call, const std::vector<std::string>& values) {
  const auto names = call.route->path.parameters();
  for (std::size_t i = 0; i < values.size() && i < names.size(); ++i) call.arguments.push_back({names[i], values[i]});
}

const Resource* resource_created_by(const Facts& facts, const Outgoing& outgoing) {
  const auto* route = outgoing.intent.route;
  const bool creates = route != nullptr && route->operation == Route::Operation::create;
  return creates ? facts.contract.resource(route->resource) : nullptr;
}

}  // namespace

Ledger::Ledger(const Facts& facts, Client& client, Mark mark, bool is_builtin)
    : facts_(facts), client_(client), mark_(std::move(mark)), is_builtin_(is_builtin) {}

Outgoing Ledger::admit(Call call) {
  require_write_permission(facts_, call);
  if (call.route != nullptr && call.path.empty()) aim_at_own_records(call);
  auto marked = mark_body(call);
  auto outgoing = permit(facts_, call, is_builtin_);
  if (is_safe_method(outgoing.request.method)) return outgoing;

  const auto* route = route_at_path(facts_, outgoing);
  const auto values = route != nullptr ? path_values(facts_, *route, outgoing.request) : std::vector<std::string>{};
  if (route != nullptr && !facts_.options.owns_target) require_own_target(outgoing, *route, values);
  track(outgoing, route, values, std::move(marked));
  return outgoing;
}

/// Before the write goes out, since its answer may never come.
void Ledger::track(const Outgoing& outgoing, const Route* route, const std::vector<std::string>& values,
                   MarkedBody marked) {
  if (std::exchange(writes_before_, client_.writes_sent()) != client_.writes_sent()) undo_.clear();
  auto* deleted = route != nullptr && outgoing.request.method == "DELETE" ? owned(route->resource, values) : nullptr;
  if (const auto* resource = resource_created_by(facts_, outgoing)) {
    const auto version =
        outgoing.intent.version.value_or(facts_.newest_described(*outgoing.intent.route).value_or(Version{}));
    has_marked_create_ = !marked.words.empty();
    Collection collection(facts_, *resource, values, version, outgoing.key);
    entries_.push_back({Creation(facts_, client_, std::move(collection), outgoing, std::move(marked), is_builtin_)});
    undo_.emplace_back([this] { entries_.pop_back(); });
  } else if (deleted != nullptr) {
    undo_.emplace_back([deleted, earlier = deleted->deletion] { deleted->deletion = earlier; });
    deleted->deletion.note(outgoing, nullptr);
  } else if (!is_builtin_ || route == nullptr || route->operation != Route::Operation::update) {
    open_writes_.push_back(outgoing.request_line());
    undo_.emplace_back([this] { open_writes_.pop_back(); });
  }
  has_written_ = true;
}

void Ledger::forget_unsent() {
  if (client_.writes_sent() != writes_before_) undo_.clear();
  for (; !undo_.empty(); undo_.pop_back()) undo_.back()();
}

/// The survey's parent may be another than the one below which the record was created.
void Ledger::aim_at_own_records(Call& call) {
  const auto& route = *call.route;
  if (is_builtin_ && call.method.empty() && needs_own_parents(facts_, route)) {
    if (!own_parents_) own_parents_ = create_parents(route, call.key);
    return set_leading_arguments(call, *own_parents_);
  }
  if (call.arguments.size() != 1) return;
  for (const auto& entry : std::views::reverse(entries_)) {
    const auto& collection = entry.creation.collection();
    if (entry.creation.id() == call.arguments.front().value && collection.resource().name == route.resource &&
        collection.parents().size() + 1 == route.path.parameters().size()) {
      return set_leading_arguments(call, collection.parents());
    }
  }
}

std::vector<std::string> Ledger::create_parents(const Route& route, const std::string& key) {
  const auto creators = parent_creators(facts_, route);
  own_parents_.emplace();
  try {
    for (const auto* creator : creators) {
      const auto version = facts_.newest_described(*creator).value_or(Version{});
      auto call = call_at(facts_.contract, *creator, version);
      call.key = key;
      call.body = example_body(facts_, creator, version.text);
      const auto seen = exchange(facts_, client_, admit(std::move(call)));
      const auto* parent = record(seen);
      if (parent == nullptr || parent->state() != State::ours) {
        throw Skipped(fmt::format("{} needs a parent that this run created, and {} gave none (it answered {})",
                                  route.name, creator->name, seen.status()));
      }
      own_parents_->push_back(parent->id());
    }
  } catch (...) {
    own_parents_.reset();
    throw;
  }
  return *own_parents_;
}

SharedJson Ledger::marked_example(const Route* route) const {
  const bool creates = route != nullptr && route->operation == Route::Operation::create;
  const auto* resource = is_builtin_ && creates ? facts_.contract.resource(route->resource) : nullptr;
  if (resource == nullptr || resource->examples.empty() || !facts_.options.allow_writes) return nullptr;
  const auto& newest = resource->examples.back();
  return with_mark(facts_, *route, newest.since, *newest.body, mark_).body;
}

MarkedBody Ledger::mark_body(Call& call) const {
  auto body = parse_json(call.body);
  if (!body) return {};
  const auto* resource = call.route != nullptr ? facts_.contract.resource(call.route->resource) : nullptr;
  if (!is_builtin_ || resource == nullptr) {
    const std::vector words{mark_.word};
    return {share(*body), has_mark(*body, words) ? words : std::vector<std::string>{}};
  }
  // Examples are marked by what a create allows, so that an update repeats the values of the create.
  const auto version = version_in_view(facts_, call);
  const auto* create = route_for(facts_, resource->name, Route::Operation::create, version);
  const bool has_examples = !resource->examples.empty();
  auto marked = with_mark(facts_, create != nullptr && has_examples ? *create : *call.route, version, *body, mark_);
  call.body = dump_json(*marked.body);
  return marked;
}

void Ledger::require_own_target(const Outgoing& outgoing, const Route& route, const std::vector<std::string>& values) {
  const auto names = route.path.parameters();
  const bool names_a_record = !route.records.empty() || (outgoing.sample && !names.empty());
  if (!names_a_record || values.size() != names.size()) return;

  if (!route.records.empty()) {
    const auto& innermost = route.records.back();
    const auto depth = static_cast<std::size_t>(std::ranges::find(names, innermost.name) - names.begin()) + 1;
    const bool picks_more = outgoing.sample && depth < names.size();
    if (!picks_more && owned(innermost.resource, std::span(values).first(depth)) != nullptr) return;
  }
  const bool deletes = outgoing.request.method == "DELETE";
  const bool only_adds = route.operation == Route::Operation::create && outgoing.intent.route != nullptr;
  if (facts_.options.disposable && !deletes && (only_adds || !is_builtin_)) return;

  // A scenario may well expect a 404 for an id that it made up.
  const auto* resource = facts_.contract.resource(route.resource);
  if (!is_builtin_ && !outgoing.sample && resource != nullptr && !only_adds && outgoing.request.method != "PUT") {
    const Collection collection(facts_, *resource, {values.begin(), values.end() - 1},
                                outgoing.intent.version.value_or(Version{}), outgoing.key);
    const auto found = collection.read(client_, values.back());
    if (found && found->status() == 404 && !collection.list(client_, 1).value_or(Listing{}).contains(values.back()))
      return;
  }
  throw Skipped(fmt::format("{} would change a record that this run is not proved to have created{}",
                            outgoing.request_line(), deletes || is_builtin_ ? "" : "; --disposable lets it"));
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

const Creation* Ledger::record(const Seen& seen) {
  if (resource_created_by(facts_, seen) != nullptr) {
    const auto entry = std::ranges::find_if(entries_, [](const Entry& it) { return !it.creation.is_answered(); });
    entry->creation.take_answer(&seen);
    return &entry->creation;
  }
  const auto open = std::ranges::find(open_writes_, seen.request_line());
  if (open != open_writes_.end() && !is_gateway_error(seen.status())) open_writes_.erase(open);
  const auto* route = seen.request.method == "DELETE" ? route_at_path(facts_, seen) : nullptr;
  if (auto* entry = route != nullptr ? owned(route->resource, path_values(facts_, *route, seen.request)) : nullptr) {
    entry->deletion.note(seen, &seen.response);
  }
  return nullptr;
}

void Ledger::Deletion::note(const Outgoing& request, const HttpResponse* response) {
  const int status = response != nullptr ? response->status : 0;
  outcome = fmt::format("DELETE {} gave {}", path_of(request.request.target),
                        response != nullptr ? std::to_string(status) : "no answer");
  is_pending = status == 0 || status == 202 || is_gateway_error(status);
  is_done = response != nullptr && response->succeeded() && status != 202 && !is_html(*response);
  if (response != nullptr && request.intent.version) tried.push_back(*request.intent.version);
}

void Ledger::send_finally(const Call& call) {
  auto outgoing = admit(call);
  auto answer = client_.send_regardless(outgoing.request);
  if (answer.response) record(seen_from(std::move(outgoing), std::move(*answer.response)));
}

bool Ledger::is_gone(const Entry& entry) {
  const auto& collection = entry.creation.collection();
  const auto listing = collection.list(client_, 1);
  if (listing && listing->contains(entry.creation.id())) return false;
  const auto record = collection.read(client_, entry.creation.id());
  return record ? record->status() == 404 || record->status() == 410 : listing.has_value();
}

void Ledger::delete_record(Entry& entry) {
  using namespace std::chrono_literals;
  auto& [creation, deletion] = entry;
  for (const auto& request : creation.collection().requests(Route::Operation::remove, creation.id())) {
    if (deletion.is_done || deletion.is_pending) break;
    if (std::ranges::count(deletion.tried, request.intent.version) > 0) continue;
    const auto answer = client_.send_regardless(request.request);
    deletion.note(request, answer.response ? &*answer.response : nullptr);
  }
  if (deletion.is_done || deletion.outcome.empty()) return;
  for (auto pause = 50ms;; pause *= 2) {
    deletion.is_done = is_gone(entry);
    if (deletion.is_done || !deletion.is_pending || pause >= 1s || client_.traffic().stopped()) return;
    client_.traffic().wait(pause, true);
  }
}

std::vector<std::string> Ledger::clean_up() {
  std::vector<std::string> notes;
  for (const auto& request : open_writes_) {
    notes.push_back(request + " may have taken effect, though its answer was lost; check the target");
    is_clean_ = false;
  }
  for (auto& entry : std::views::reverse(entries_)) {
    auto& creation = entry.creation;
    try {
      creation.search_again();
      if (creation.state() == State::ours) delete_record(entry);
    } catch (const Stopped& stopped) {
      client_.traffic().stop(stopped);
    }
    if (creation.state() == State::nothing || entry.deletion.is_done) continue;
    is_clean_ =
        is_clean_ && (facts_.options.disposable || (creation.state() == State::unknown && creation.is_searchable()));
    if (creation.state() != State::ours) {
      notes.push_back(creation.describe_doubt());
    } else if (!entry.deletion.outcome.empty()) {
      notes.push_back("a record that this run created is still on the target: " + entry.deletion.outcome);
    } else {
      notes.push_back(
          fmt::format("the {} '{}', which this run created, is still on the target: no DELETE could be sent",
                      creation.collection().resource().name, creation.id()));
    }
  }
  return facts_.options.owns_target ? std::vector<std::string>{} : notes;
}

}  // namespace pinproof::harness
