#include "harness/survey/survey.hpp"

#include <algorithm>
#include <deque>
#include <tuple>

#include <fmt/core.h>

#include "contract/edition.hpp"
#include "formats/text.hpp"
#include "harness/survey/arguments.hpp"
#include "harness/survey/deleted_records.hpp"
#include "harness/survey/discovery.hpp"
#include "harness/wire/exclusions.hpp"

namespace pinproof::harness {
namespace {

bool is_rejection(int status) { return status == 401 || status == 403; }

std::string fingerprint(const HttpRequest& request) {
  auto text = request.target;
  for (const auto& header : request.headers.lines) text.append("\n").append(header.value);
  return text;
}

/// The routes on which resolution could be tried, and whether each showed something of its shape.
using Candidates = std::map<const Route*, bool>;

/// The best probe is there at every version, and looks different at as many as possible.
void choose_probes(Facts& facts, const Candidates& candidates) {
  const auto merit = [&](const Route& route) {
    const auto& versions = facts.selectable(&route);
    const auto live = std::ranges::count_if(versions, [&](const Version& version) {
      return facts.is_live(route, version) && facts.contract.deprecation_of(&route, version) == nullptr;
    });
    const auto changes = candidates.at(&route) ? facts.shapes.changes_on(route, Direction::response).size() : 0;
    return std::tuple(route.operation != Route::Operation::discovery, live, changes > 0, !route.optional,
                      parameters_of(route).empty(), changes);
  };
  for (const auto& route : facts.contract.routes) {
    if (route.method != "GET" || !route.versioned || !facts.newest_live(route)) continue;
    const auto* major = facts.contract.major_of(route);
    if (major == nullptr && !facts.contract.majors.empty()) continue;
    auto& best = facts.probes[major != nullptr ? major->prefix : ""];
    if (candidates.contains(&route) && (best == nullptr || merit(route) > merit(*best))) best = &route;
  }
}

class Surveyor {
 public:
  Surveyor(Facts& facts, Client& client)
      : facts_(facts),
        client_(client),
        fetch_([this](const Call& call) { return attempt(call); }),
        finder_(facts, fetch_) {}

  std::vector<Seen> run() {
    refuse_mistyped_exclusions(facts_);
    facts_.notes = notes_on_exclusions(facts_);
    reach();
    if (facts_.contract.discovery) read_discovery();
    for (const auto& route : facts_.contract.routes) visit(route);
    require_no_gate();
    require_success();
    require_keys();
    if (!has_time_)
      facts_.notes.emplace_back("the target sends no Date header, so this machine's clock stands in for its own");
    choose_probes(facts_, candidates_);
    if (!facts_.absent.empty()) note_absent_routes();
    // What each request was due is known only now.
    for (auto& seen : seen_) seen.intent = intent_of(facts_, seen.request, seen.key);
    for (const auto& seen : seen_) remember_ids(seen);
    return {std::move_iterator(seen_.begin()), std::move_iterator(seen_.end())};
  }

 private:
  /// A few, at different versions and endpoints, since one that is broken does not make the target unreachable.
  std::vector<Call> first_calls() const {
    constexpr std::size_t enough = 3;
    std::vector<Call> calls;
    for (const auto& route : facts_.contract.routes) {
      if (route.method != "GET" || !parameters_of(route).empty() || facts_.obstacles.contains(&route)) continue;
      std::ranges::reverse_copy(calls_at_edges(facts_, route), std::back_inserter(calls));
      if (calls.size() >= enough) break;
    }
    if (calls.empty()) return {{.method = "GET", .path = "/", .key = std::string(no_key)}};
    calls.resize(std::min(calls.size(), enough));
    for (auto& call : calls) {
      if (!facts_.options.target.keys.contains("default")) call.key = no_key;
    }
    return calls;
  }

  std::vector<HttpRequest> first_requests() const {
    std::vector<HttpRequest> requests;
    std::string obstacle;
    for (const auto& call : first_calls()) {
      try {
        requests.push_back(spell(facts_, call));
      } catch (const Skipped& skipped) {
        obstacle = skipped.what();
      }
    }
    if (requests.empty()) throw InputError(obstacle);
    return requests;
  }

  void reach() {
    constexpr std::chrono::milliseconds pause{250};
    const auto& options = facts_.options;
    const auto answer = client_.reach(options.target.url(), first_requests(), options.wait, pause);
    has_time_ = answer.response && take_time_from(*answer.response);
  }

  bool take_time_from(const HttpResponse& response) {
    const auto time = time_shown(response);
    if (time) facts_.set_time(*time);
    return time.has_value();
  }

  /// Null if the request could not be made or got no answer. The scenarios will report either.
  const Seen* attempt(const Call& call) {
    try {
      auto outgoing = prepare(facts_, call);
      const auto key = fingerprint(outgoing.request);
      if (const auto asked = asked_.find(key); asked != asked_.end()) return asked->second;
      asked_[key] = &seen_.emplace_back(exchange(facts_, client_, std::move(outgoing)));
    } catch (const Skipped& skipped) {
      if (first_skip_.empty()) first_skip_ = skipped.what();
      return nullptr;
    } catch (const Unanswered& unanswered) {
      if (first_failure_.empty()) first_failure_ = unanswered.what();
      return nullptr;
    }
    if (!has_time_) has_time_ = take_time_from(seen_.back().response);
    learn_of_key(seen_.back(), *call.route);
    return &seen_.back();
  }

  /// Null unless it succeeds.
  const Seen* success_of(const Call& call) {
    const auto* seen = attempt(call);
    return seen != nullptr && seen->response.succeeded() ? seen : nullptr;
  }

  void learn_of_key(const Seen& seen, const Route& route) {
    constexpr int most_rejections = 4;
    const bool tests_key = route.needs_key && seen.has_valid_key();
    if (seen.response.succeeded()) {
      facts_.canaries.try_emplace(tests_key ? seen.key : "", seen.request);
      // A key that only discovery turns away is discovery's fault, so any other route is the better test.
      const bool wants_route = keyed_route_ == nullptr || keyed_route_->operation == Route::Operation::discovery;
      if (tests_key && wants_route) keyed_route_ = &route;
    } else if (tests_key && is_rejection(seen.status()) && !facts_.canaries.contains(seen.key)) {
      rejections_.try_emplace(seen.key, fmt::format("{} answers {}", seen.request_line(), seen.status()));
      // Many failed logins may lock an account.
      if (seen.status() == 401 && ++unauthenticated_ >= most_rejections) reject(seen.key);
    }
  }

  [[noreturn]] void reject(const std::string& key) const {
    throw Stopped("key-rejected",
                  fmt::format("{} rejects the key '{}': {}", facts_.options.target.url(), key, rejections_.at(key)));
  }

  void read_discovery() {
    const auto& contract = facts_.contract;
    auto call = discovery_call(facts_);
    if (const auto* seen = success_of(call)) learn_range(facts_, *seen, fetch_);
    if (!contract.discovery->pinned) return;
    for (const auto& key : contract.keys) {
      call.key = key.name;
      if (const auto* seen = success_of(call)) learn_pin(facts_, key, *seen);
    }
  }

  void visit(const Route& route) {
    if (facts_.obstacles.contains(&route)) return;
    finder_.find_arguments(route);
    if (route.optional && lacks_source(route)) facts_.absent.insert(&route);
    if (route.method != "GET" || facts_.absent.contains(&route)) return;

    std::vector<int> statuses;
    for (const auto& call : calls_at_edges(facts_, route)) {
      const auto* seen = attempt(call);
      if (seen != nullptr && may_show_deletion(*seen) && replace_deleted_record(facts_, client_, *seen->sample)) {
        seen = attempt(call);
      }
      if (seen != nullptr && seen->response.succeeded()) {
        facts_.working_versions[&route] = seen->intent.version;
        candidates_[&route] = seen->json && seen->intent.version &&
                              facts_.shapes.judge(route, Direction::response, *seen->intent.version, *seen->json).seen;
        return;
      }
      statuses.push_back(seen != nullptr ? seen->status() : 0);
    }
    const auto always = [&](int status) {
      return !statuses.empty() && std::ranges::count(statuses, status) == std::ssize(statuses);
    };
    if (route.optional && (always(404) || always(405))) facts_.absent.insert(&route);
    if (route.needs_key && always(403)) {
      facts_.obstacles[&route] = "the key 'default' gets 403 here at every version; give one that may read this route";
    } else if (!route.editions.empty() && (always(400) || always(422) || (always(404) && !route.query.empty()))) {
      facts_.obstacles[&route] =
          "the route wants more than its description tells; name it with a query under `routes`, or add -H";
    }
  }

  /// Whether the list of what the route is about has turned out to be absent.
  bool lacks_source(const Route& route) const {
    const auto lacks_list = [&](std::string_view resource) {
      return std::ranges::any_of(facts_.index.routes_of(resource), [&](const Route* other) {
        return other->operation == Route::Operation::list && facts_.absent.contains(other);
      });
    };
    return (!route.resource.empty() && lacks_list(route.resource)) ||
           std::ranges::any_of(route.records, lacks_list, &RecordParameter::resource);
  }

  void remember_ids(const Seen& seen) {
    const auto* route = seen.intent.route;
    if (route == nullptr || !seen.response.succeeded() || !route->path.parameters().empty()) return;
    for (const auto& nested : route->response.nested) {
      const auto ids = ids_in(facts_, *route, *facts_.contract.resource(nested.resource), seen);
      facts_.known_ids[nested.resource].insert(ids.begin(), ids.end());
    }
  }

  /// Whether the response is a page that shows no sign of having come from the API.
  bool is_foreign_page(const Seen& seen) const {
    const auto& contract = facts_.contract;
    const auto* route = seen.intent.route;
    const auto* edition = route != nullptr && seen.intent.version ? edition_at(*route, *seen.intent.version) : nullptr;
    const bool is_documented =
        edition != nullptr && edition->response && edition->response->media_type.ends_with("html");
    return may_be_gate_page(seen.response) && !is_documented && !seen.header("Deprecation") && !seen.header("Sunset") &&
           !(contract.echo && seen.header(contract.echo->header)) &&
           (contract.is_versioned() || gate_named_by(seen.response));
  }

  /// A gate often lets a health check through, so only the versioned endpoints count.
  void require_no_gate() {
    const Seen* page = nullptr;
    for (const auto& seen : seen_) {
      if (seen.intent.route != nullptr && !seen.intent.route->versioned) continue;
      if (!is_foreign_page(seen)) return;
      if (page == nullptr && seen.response.succeeded() && seen.intent.route != nullptr) page = &seen;
    }
    if (page == nullptr) return;
    for (const auto& call : calls_at_edges(facts_, *page->intent.route)) {
      if (const auto* other = attempt(call); other != nullptr && !is_foreign_page(*other)) return;
    }
    throw blocked_by_page(facts_.options.target.url(), page->request_line(), page->response);
  }

  void require_success() const {
    if (rejections_.contains("default") && !facts_.canaries.contains("default")) reject("default");
    if (!facts_.canaries.empty()) return;
    // Where only such headers are checked, a route that has moved or gone is answer enough.
    if (!facts_.contract.is_versioned() && std::ranges::any_of(seen_, &Seen::has_lifecycle_headers)) return;
    const auto url = facts_.options.target.url();
    if (!seen_.empty()) {
      const auto& first = seen_.front();
      throw Stopped("no-route",
                    fmt::format("no route of the contract answers at {}: {} gives {}; {}", url, first.request_line(),
                                describe_status(first.response),
                                is_rejection(first.status()) && !facts_.contract.auth ? "send a credential with -H"
                                                                                      : "check the URL"));
    }
    if (!first_failure_.empty()) throw Stopped("unreliable", "cannot judge " + first_failure_);
    if (!first_skip_.empty()) throw Stopped("no-route", fmt::format("cannot judge {}: {}", url, first_skip_));
  }

  void require_keys() {
    for (const auto& [key, secret] : facts_.options.target.keys) {
      if (keyed_route_ != nullptr && !facts_.canaries.contains(key)) {
        for (auto call : calls_at_edges(facts_, *keyed_route_)) {
          call.key = key;
          if (success_of(call) != nullptr) break;
        }
      }
      if (rejections_.contains(key) && !facts_.canaries.contains(key)) reject(key);
    }
  }

  void note_absent_routes() {
    std::vector<std::string> names;
    names.reserve(facts_.absent.size());
    for (const auto* route : facts_.absent) names.push_back(route->name);
    facts_.notes.push_back("the target lacks these optional routes: " + join(names, ", "));
  }

  Facts& facts_;
  Client& client_;
  Fetch fetch_;
  ArgumentFinder finder_;
  std::deque<Seen> seen_;
  /// By their requests, so that nothing is asked twice.
  std::map<std::string, const Seen*> asked_;
  Candidates candidates_;
  const Route* keyed_route_ = nullptr;
  std::map<std::string, std::string> rejections_;
  int unauthenticated_ = 0;
  std::string first_skip_;
  std::string first_failure_;
  bool has_time_ = false;
};

}  // namespace

std::vector<Seen> survey(Facts& facts, Client& client) { return Surveyor(facts, client).run(); }

void survey_on_paper(Facts& facts) {
  refuse_mistyped_exclusions(facts);
  Candidates candidates;
  for (const auto& route : facts.contract.routes) {
    if (!facts.obstacles.contains(&route)) candidates[&route] = true;
  }
  choose_probes(facts, candidates);
}

}  // namespace pinproof::harness
