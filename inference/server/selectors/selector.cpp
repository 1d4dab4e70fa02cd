#include <algorithm>
#include <span>

#include <fmt/core.h>

#include "formats/text/text.hpp"
#include "harness/selectors/selectors.hpp"
#include "inference/server/confirm.hpp"
#include "inference/server/mentions.hpp"
#include "inference/server/selectors/candidates.hpp"
#include "inference/server/selectors/prefix.hpp"
#include "inference/server/state.hpp"

namespace pinproof::inference {
namespace {

/// Tries leads from the likeliest on, many to a request.
class SelectorSearch {
 public:
  explicit SelectorSearch(InferenceState& state) : state_(state), endpoints_(choose_endpoints(state)) {}

  bool run() {
    const auto shown = leads_in_replies(state_);
    const auto usual = well_known_leads(state_);
    if (const auto& given = state_.hints.select) {
      return given->is_in_path() ? try_path_prefixes(state_, endpoints_) : try_given(*given, shown, usual);
    }
    if (!shown.empty() && shown.front().selector.has_own_header() &&
        state_.ask_without_version(endpoints_.front()).status() == 400) {
      suspect_ = shown.front().selector;
    }
    // A path often has a major beside the real selector, so it comes after all that is cheap or likely.
    return sift(shown, {nonsense}) || sift(usual, {nonsense}) || sift(shown, likely_values({})) ||
           sift(usual, state_.known) || try_path_prefixes(state_, endpoints_) || sift(usual, likely_values({}));
  }

  /// A selector that the target names or reacts to, though no value has pleased it.
  const std::optional<Selector>& suspect() const { return suspect_; }

 private:
  /// A few stand for all. Those that fail without a version are the likeliest to need one.
  static std::vector<std::string> choose_endpoints(const InferenceState& state) {
    constexpr std::size_t most_failing = 2;
    constexpr std::size_t most_endpoints = 3;
    std::vector<std::string> endpoints;
    for (const bool succeeds : {false, true}) {
      for (const auto& trail : state.trails) {
        const bool has_room = endpoints.size() < (succeeds ? most_endpoints : most_failing);
        if (has_room && state.ask_without_version(trail.target).succeeded() == succeeds) {
          endpoints.push_back(trail.target);
        }
      }
    }
    return endpoints;
  }

  std::vector<std::string> likely_values(std::vector<std::string> told) const {
    constexpr std::size_t most_told = 6;
    add_new(told, state_.told);
    // A bare number in a sentence is the least likely to be a version.
    std::ranges::stable_partition(told, [](const std::string& word) { return !parse_digits(word); });
    told.resize(std::min(told.size(), most_told));
    auto values = state_.known;
    add_new(values, told);
    if (!told.empty()) add_new(values, neighbours_of(told.front()));
    add_new(values, {"1", "v1", "1.0", "1.0.0", format_date(state_.today()), "2", "v2", "2.0", "2.0.0", "v1.0", "1.1",
                     "3", "v3", "2015-01-01"});
    return values;
  }

  /// What a request gets that has no selector, but has a parameter if the leads are parameters.
  const Reply& control(const std::string& endpoint, Selector::Kind kind) const {
    if (kind != Selector::Kind::query) return state_.ask_without_version(endpoint);
    return state_.prober.send({endpoint, {{.kind = kind, .name = "pinproof"}}, nonsense});
  }

  /// Sends many leads in one request, and halves them for as long as the target reacts.
  bool narrow(std::span<const SelectorCandidate> leads, const std::string& value) {
    const auto reacts = [&](const std::string& endpoint) {
      const auto& reply = send_by(state_, endpoint, leads, value);
      return (value == nonsense || reply.succeeded()) && !reply.looks_like(control(endpoint, leads[0].selector.kind));
    };
    if (leads.empty() || std::ranges::none_of(endpoints_, reacts)) return false;
    if (leads.size() == 1) {
      return value == nonsense ? try_values(leads.front()) : confirm(state_, leads.front(), endpoints_, {value});
    }
    return narrow(leads.first(leads.size() / 2), value) || narrow(leads.subspan(leads.size() / 2), value);
  }

  /// Leads that can share a request. Accept has room for one, and some servers refuse any parameter that they lack.
  std::vector<std::vector<SelectorCandidate>> batches_of(const std::vector<SelectorCandidate>& leads) const {
    std::vector<std::vector<SelectorCandidate>> batches(2);
    for (const auto& lead : leads) {
      const auto& endpoint = endpoints_.back();
      const bool in_query = lead.selector.is_in_query();
      const bool goes_alone =
          in_query ? !control(endpoint, lead.selector.kind).looks_like(state_.ask_without_version(endpoint))
                   : lead.selector.request_header() == "Accept";
      (goes_alone ? batches.emplace_back() : batches[in_query ? 1 : 0]).push_back(lead);
    }
    return batches;
  }

  bool sift(const std::vector<SelectorCandidate>& leads, const std::vector<std::string>& values) {
    constexpr int most_requests = Prober::most_requests / 2;
    const auto batches = batches_of(leads);
    return std::ranges::any_of(values, [&](const std::string& value) {
      return state_.prober.requests() < most_requests &&
             std::ranges::any_of(
                 batches, [&](const std::vector<SelectorCandidate>& batch) { return narrow(batch, value); });
    });
  }

  /// Its refusal of nonsense may tell what it takes.
  bool try_values(const SelectorCandidate& lead) {
    suspect_ = lead.selector;
    std::vector<std::string> told;
    for (const auto& endpoint : endpoints_)
      add_new(told, send_by(state_, endpoint, std::span(&lead, 1), nonsense).versions());
    return confirm(state_, lead, endpoints_, likely_values(told));
  }

  /// The user names the place. What surrounds the version there is in a known value, an echo or a suite.
  bool try_given(const Selector& given, std::vector<SelectorCandidate> leads,
                 const std::vector<SelectorCandidate>& usual) {
    leads.insert(leads.end(), usual.begin(), usual.end());
    const auto same = std::ranges::find_if(leads, [&](const SelectorCandidate& lead) {
      return lead.selector.kind == given.kind && equal_ignoring_case(lead.selector.name, given.name);
    });
    SelectorCandidate lead{same != leads.end() ? same->selector : given, "--select names it"};
    lead.selector.name = given.name;
    const auto& known = state_.hints.known;
    const auto spelled = known.empty() ? std::nullopt : take_apart(known.front());
    if (spelled && spelled->value != known.front()) lead.selector.format = spelled->format;
    if (try_values(lead)) return true;

    const auto answers = [&](const std::string& endpoint) {
      return send_by(state_, endpoint, std::span(&lead, 1), state_.known.front()).succeeded();
    };
    if (known.empty() || std::ranges::none_of(endpoints_, answers)) return false;
    state_.observed.selectors = {lead.selector};
    state_.good_value = state_.known.front();
    state_.unsure(Topic::select,
                  given.describe() + " makes no difference to these routes; add a --route that differs by version");
    return true;
  }

  InferenceState& state_;
  std::vector<std::string> endpoints_;
  std::optional<Selector> suspect_;
};

void read_documents(InferenceState& state) {
  std::vector<std::string> endpoints;
  for (const auto& suite : state.suites) {
    if (suite.discovery) add_new(endpoints, {suite.endpoint(suite.discovery->endpoint)->path.text});
  }
  add_new(endpoints, {"/", "/versions", "/api/versions", "/meta/versions", "/api-versions"});
  for (const auto& endpoint : endpoints) {
    const auto& reply = state.ask_without_version(endpoint);
    if (!reply.succeeded() || !reply.json) continue;
    state.documents.push_back(&reply);
    add_new(state.told, versions_in_json(*reply.json));
  }
}

std::string why_there_is_none(const InferenceState& state, const std::optional<Selector>& suspect) {
  const auto& first = state.trails.front();
  const auto& reply = state.ask_without_version(first.target);
  const auto replies = state.prober.replies();
  const auto is_unauthenticated = [&](const Reply* it) {
    return it->probe.endpoint == first.target && it->status() == 401;
  };
  if (std::ranges::any_of(replies, is_unauthenticated)) {
    return first.name() + " answers 401; give a credential with --key default=SECRET, or with -H 'NAME: VALUE'";
  }
  if (suspect) {
    return fmt::format(
        "{} may select the version, but no value that was tried shows it; give one that is served with "
        "--known VERSION, or name another selector with --select",
        suspect->describe());
  }
  return fmt::format(
      "nothing that was tried selects a version{}; say what does with --select header:NAME, "
      "query:NAME or path, and give one that is served with --known VERSION",
      reply.succeeded() ? "" : fmt::format(", and {} answers {}", first.name(), reply.outcome()));
}

/// Two spellings of one route, such as /v1/a and /v2/a, are one route to a contract.
void drop_repeated_endpoints(InferenceState& state) {
  std::vector<EndpointSamples> distinct;
  for (auto& trail : state.trails) {
    const auto same = std::ranges::find(distinct, trail.name(), &EndpointSamples::name);
    if (same == distinct.end()) {
      distinct.push_back(std::move(trail));
    } else if (same->target != trail.target) {
      state.unsure(Topic::endpoints,
                   trail.name() + " is given with two queries, and a contract has room for the first");
    }
  }
  state.trails = std::move(distinct);
}

}  // namespace

void find_selector(InferenceState& state) {
  for (const auto& trail : state.trails) add_new(state.told, state.ask_without_version(trail.target).versions());
  read_documents(state);
  SelectorSearch search(state);
  if (!search.run()) {
    const auto why = why_there_is_none(state, search.suspect());
    const auto has_lifecycle = [&](const EndpointSamples& trail) {
      const auto& reply = state.ask_without_version(trail.target);
      return reply.header("Deprecation") || reply.header("Sunset");
    };
    if (search.suspect() || state.hints.select || std::ranges::none_of(state.trails, has_lifecycle)) {
      throw Stopped("undecided", why);
    }
    state.unsure(Topic::select, why);
  }
  drop_repeated_endpoints(state);
}

}  // namespace pinproof::inference
