#include <algorithm>
#include <span>

#include <fmt/core.h>

#include "formats/text.hpp"
#include "harness/infer/confirm.hpp"
#include "harness/infer/inquiry.hpp"
#include "harness/infer/leads.hpp"
#include "harness/infer/mentions.hpp"
#include "harness/infer/prefix.hpp"
#include "harness/wire/selectors.hpp"

namespace pinproof::harness::infer {
namespace {

/// Tries leads from the likeliest on, many to a request.
class SelectorSearch {
 public:
  explicit SelectorSearch(Inquiry& inquiry) : inquiry_(inquiry), routes_(choose_routes(inquiry)) {}

  bool run() {
    const auto shown = leads_in_replies(inquiry_);
    const auto usual = well_known_leads(inquiry_);
    if (const auto& given = inquiry_.hints.select) {
      return given->kind == Selector::Kind::path ? try_path_prefixes(inquiry_, routes_)
                                                 : try_given(*given, shown, usual);
    }
    if (!shown.empty() && shown.front().selector.kind == Selector::Kind::header &&
        inquiry_.ask_without_version(routes_.front()).status() == 400) {
      suspect_ = shown.front().selector;
    }
    // A path often has a major beside the real selector, so it comes after all that is cheap or likely.
    return sift(shown, {nonsense}) || sift(usual, {nonsense}) || sift(shown, likely_values({})) ||
           sift(usual, inquiry_.known) || try_path_prefixes(inquiry_, routes_) || sift(usual, likely_values({}));
  }

  /// A selector that the target names or reacts to, though no value has pleased it.
  const std::optional<Selector>& suspect() const { return suspect_; }

 private:
  /// A few stand for all. Those that fail without a version are the likeliest to need one.
  static std::vector<std::string> choose_routes(const Inquiry& inquiry) {
    constexpr std::size_t most_failing = 2;
    constexpr std::size_t most_routes = 3;
    std::vector<std::string> routes;
    for (const bool succeeds : {false, true}) {
      for (const auto& trail : inquiry.trails) {
        const bool has_room = routes.size() < (succeeds ? most_routes : most_failing);
        if (has_room && inquiry.ask_without_version(trail.target).succeeded() == succeeds) {
          routes.push_back(trail.target);
        }
      }
    }
    return routes;
  }

  std::vector<std::string> likely_values(std::vector<std::string> told) const {
    constexpr std::size_t most_told = 6;
    add_new(told, inquiry_.told);
    // A bare number in a sentence is the least likely to be a version.
    std::ranges::stable_partition(told, [](const std::string& word) { return !parse_digits(word); });
    told.resize(std::min(told.size(), most_told));
    auto values = inquiry_.known;
    add_new(values, told);
    if (!told.empty()) add_new(values, neighbours_of(told.front()));
    add_new(values, {"1", "v1", "1.0", "1.0.0", format_date(inquiry_.today()), "2", "v2", "2.0", "2.0.0", "v1.0", "1.1",
                     "3", "v3", "2015-01-01"});
    return values;
  }

  /// What a request gets that has no selector, but has a parameter if the leads are parameters.
  const Reply& control(const std::string& route, Selector::Kind kind) const {
    if (kind != Selector::Kind::query) return inquiry_.ask_without_version(route);
    return inquiry_.prober.send({route, {{.kind = kind, .name = "pinproof"}}, nonsense});
  }

  /// Sends many leads in one request, and halves them for as long as the target reacts.
  bool narrow(std::span<const Lead> leads, const std::string& value) {
    const auto reacts = [&](const std::string& route) {
      const auto& reply = send_by(inquiry_, route, leads, value);
      return (value == nonsense || reply.succeeded()) && !reply.looks_like(control(route, leads[0].selector.kind));
    };
    if (leads.empty() || std::ranges::none_of(routes_, reacts)) return false;
    if (leads.size() == 1) {
      return value == nonsense ? try_values(leads.front()) : confirm(inquiry_, leads.front(), routes_, {value});
    }
    return narrow(leads.first(leads.size() / 2), value) || narrow(leads.subspan(leads.size() / 2), value);
  }

  /// Leads that can share a request. Accept has room for one, and some servers refuse any parameter that they lack.
  std::vector<std::vector<Lead>> batches_of(const std::vector<Lead>& leads) const {
    std::vector<std::vector<Lead>> batches(2);
    for (const auto& lead : leads) {
      const auto& route = routes_.back();
      const bool in_query = lead.selector.kind == Selector::Kind::query;
      const bool goes_alone = in_query
                                  ? !control(route, lead.selector.kind).looks_like(inquiry_.ask_without_version(route))
                                  : lead.selector.request_header() == "Accept";
      (goes_alone ? batches.emplace_back() : batches[in_query ? 1 : 0]).push_back(lead);
    }
    return batches;
  }

  bool sift(const std::vector<Lead>& leads, const std::vector<std::string>& values) {
    constexpr int most_requests = Prober::most_requests / 2;
    const auto batches = batches_of(leads);
    return std::ranges::any_of(values, [&](const std::string& value) {
      return inquiry_.prober.requests() < most_requests &&
             std::ranges::any_of(batches, [&](const std::vector<Lead>& batch) { return narrow(batch, value); });
    });
  }

  /// Its refusal of nonsense may tell what it takes.
  bool try_values(const Lead& lead) {
    suspect_ = lead.selector;
    std::vector<std::string> told;
    for (const auto& route : routes_) add_new(told, send_by(inquiry_, route, std::span(&lead, 1), nonsense).versions());
    return confirm(inquiry_, lead, routes_, likely_values(told));
  }

  /// The user names the place. What surrounds the version there is in a known value, an echo or a suite.
  bool try_given(const Selector& given, std::vector<Lead> leads, const std::vector<Lead>& usual) {
    leads.insert(leads.end(), usual.begin(), usual.end());
    const auto same = std::ranges::find_if(leads, [&](const Lead& lead) {
      return lead.selector.kind == given.kind && equal_ignoring_case(lead.selector.name, given.name);
    });
    Lead lead{same != leads.end() ? same->selector : given, "--select names it"};
    lead.selector.name = given.name;
    const auto& known = inquiry_.hints.known;
    const auto spelled = known.empty() ? std::nullopt : take_apart(known.front());
    if (spelled && spelled->value != known.front()) lead.selector.spelling = spelled->spelling;
    if (try_values(lead)) return true;

    const auto answers = [&](const std::string& route) {
      return send_by(inquiry_, route, std::span(&lead, 1), inquiry_.known.front()).succeeded();
    };
    if (known.empty() || std::ranges::none_of(routes_, answers)) return false;
    inquiry_.seen.selectors = {lead.selector};
    inquiry_.good_value = inquiry_.known.front();
    inquiry_.unsure(Topic::select,
                    describe(given) + " makes no difference to these routes; add a --route that differs by version");
    return true;
  }

  Inquiry& inquiry_;
  std::vector<std::string> routes_;
  std::optional<Selector> suspect_;
};

void read_documents(Inquiry& inquiry) {
  std::vector<std::string> routes;
  for (const auto& suite : inquiry.suites) {
    if (suite.discovery) add_new(routes, {suite.route(suite.discovery->route)->path.text});
  }
  add_new(routes, {"/", "/versions", "/api/versions", "/meta/versions", "/api-versions"});
  for (const auto& route : routes) {
    const auto& reply = inquiry.ask_without_version(route);
    if (!reply.succeeded() || !reply.json) continue;
    inquiry.documents.push_back(&reply);
    add_new(inquiry.told, versions_in_json(*reply.json));
  }
}

std::string why_there_is_none(const Inquiry& inquiry, const std::optional<Selector>& suspect) {
  const auto& first = inquiry.trails.front();
  const auto& reply = inquiry.ask_without_version(first.target);
  const auto replies = inquiry.prober.replies();
  const auto is_unauthenticated = [&](const Reply* it) {
    return it->probe.route == first.target && it->status() == 401;
  };
  if (std::ranges::any_of(replies, is_unauthenticated)) {
    return first.name() + " answers 401; give a credential with --key default=SECRET, or with -H 'NAME: VALUE'";
  }
  if (suspect) {
    return fmt::format(
        "{} may select the version, but no value that was tried shows it; give one that is served with "
        "--known VERSION, or name another selector with --select",
        describe(*suspect));
  }
  return fmt::format(
      "nothing that was tried selects a version{}; say what does with --select header:NAME, "
      "query:NAME or path, and give one that is served with --known VERSION",
      reply.succeeded() ? "" : fmt::format(", and {} answers {}", first.name(), reply.outcome()));
}

/// Two spellings of one route, such as /v1/a and /v2/a, are one route to a contract.
void drop_repeated_routes(Inquiry& inquiry) {
  std::vector<Trail> distinct;
  for (auto& trail : inquiry.trails) {
    const auto same = std::ranges::find(distinct, trail.name(), &Trail::name);
    if (same == distinct.end()) {
      distinct.push_back(std::move(trail));
    } else if (same->target != trail.target) {
      inquiry.unsure(Topic::routes, trail.name() + " is given with two queries, and a contract has room for the first");
    }
  }
  inquiry.trails = std::move(distinct);
}

}  // namespace

void find_selector(Inquiry& inquiry) {
  for (const auto& trail : inquiry.trails) add_new(inquiry.told, inquiry.ask_without_version(trail.target).versions());
  read_documents(inquiry);
  SelectorSearch search(inquiry);
  if (!search.run()) {
    const auto why = why_there_is_none(inquiry, search.suspect());
    const auto has_lifecycle = [&](const Trail& trail) {
      const auto& reply = inquiry.ask_without_version(trail.target);
      return reply.header("Deprecation") || reply.header("Sunset");
    };
    if (search.suspect() || inquiry.hints.select || std::ranges::none_of(inquiry.trails, has_lifecycle)) {
      throw Stopped("undecided", why);
    }
    inquiry.unsure(Topic::select, why);
  }
  drop_repeated_routes(inquiry);
}

}  // namespace pinproof::harness::infer
