#include "inference/server/selectors/candidates.hpp"

#include <algorithm>

#include "formats/text/text.hpp"
#include "inference/server/mentions.hpp"

namespace pinproof::inference {
namespace {

Selector media_parameter(std::string type, std::string name) {
  return {.kind = Selector::Kind::media_type, .name = std::move(name), .media_type = std::move(type)};
}

/// Keeps the first lead to each place, and none that would take the place of one of the user's own headers.
class LeadList {
 public:
  explicit LeadList(const InferenceState& state) : state_(state) {}

  void add(Selector selector, std::string reason) {
    constexpr std::size_t most_leads = 32;
    const auto is_same = [&](const SelectorCandidate& lead) {
      return lead.selector.kind == selector.kind && equal_ignoring_case(lead.selector.name, selector.name);
    };
    const auto& auth = state_.prober.auth();
    const bool is_taken = Headers{state_.prober.target().headers}.has(selector.request_header().value_or("")) ||
                          (auth && equal_ignoring_case(auth->name, selector.name));
    if (is_taken || leads_.size() >= most_leads || std::ranges::any_of(leads_, is_same)) return;
    if (is_token(selector.name) && state_.may_quote(selector.format.around(" " + selector.name + " "))) {
      leads_.push_back({std::move(selector), std::move(reason)});
    }
  }

  void add_echoes(const Reply& reply) {
    for (const auto& [name, value] : reply.response.headers.lines) {
      const auto spelled = speaks_of_version(name) || parse_date(value) ? take_apart(value) : std::nullopt;
      if (!spelled) continue;
      add({.name = name, .format = spelled->format}, "responses have a header of that name");
      // Api-Version-Served answers Api-Version.
      if (const auto stem = name.substr(0, name.rfind('-')); speaks_of_version(stem)) {
        add({.name = stem, .format = spelled->format}, "responses have a header named after it");
      }
    }
    const auto type = MediaType::parse(reply.header("Content-Type").value_or(""));
    if (const auto spelled = type.is_json() ? take_apart(type.essence) : std::nullopt) {
      add({.name = "Accept", .format = spelled->format}, "Content-Type has a version");
    }
    for (const auto& [name, value] : type.parameters) {
      if (type.is_json() && scheme_of(value) && is_token(replace_all(type.essence, "/", ""))) {
        add(media_parameter(type.essence, name), "Content-Type has it");
      }
    }
  }

  void add_varied(const Reply& reply) {
    const auto vary = reply.header("Vary").value_or("");
    for (const auto name : split_members(vary)) {
      if (equal_ignoring_case(name, "Accept")) {
        add(media_parameter("application/json", "version"), "Vary names Accept");
      } else if (name != "*" && (speaks_of_version(name) || !has_another_job(name))) {
        add({.name = std::string(name)}, "Vary names it");
      }
    }
  }

  void add_named(const Reply& reply) {
    if (!reply.is_refused()) return;
    constexpr std::size_t most_read = 2000;
    const auto text = shortened(reply.json ? dump_json(*reply.json) : reply.response.body, most_read);
    for (const auto& word : words_in(text)) {
      const bool is_header = word.find('-') != std::string::npos && (word.starts_with("X-") || word.starts_with("x-"));
      if (!is_header && !speaks_of_version(word)) continue;
      if (word.find('-') != std::string::npos) add({.name = word}, "the refusal names it");
      if (!is_header && word[0] >= 'a') add({.kind = Selector::Kind::query, .name = word}, "the refusal names it");
    }
  }

  std::vector<SelectorCandidate> take() { return std::move(leads_); }

 private:
  static bool has_another_job(std::string_view header) {
    return name_has(header, {"accept-", "access-control", "auth", "connection", "content-", "cookie", "encoding",
                             "forwarded", "host", "key", "method", "origin", "token", "user-agent"});
  }

  const InferenceState& state_;
  std::vector<SelectorCandidate> leads_;
};

}  // namespace

std::vector<SelectorCandidate> leads_in_replies(const InferenceState& state) {
  LeadList leads(state);
  for (const auto add : {&LeadList::add_echoes, &LeadList::add_varied, &LeadList::add_named}) {
    for (const auto& trail : state.trails) (leads.*add)(state.ask_without_version(trail.target));
  }
  return leads.take();
}

std::vector<SelectorCandidate> well_known_leads(const InferenceState& state) {
  const std::string reason = "the name is a usual one";
  LeadList leads(state);
  for (const auto& suite : state.suites) {
    const auto* selector = suite.first_explicit_selector();
    if (selector != nullptr && !selector->is_in_path()) {
      leads.add({selector->kind, selector->name, selector->format, selector->media_type}, reason);
    }
  }
  for (const auto* name :
       {"Api-Version", "X-API-Version", "Accept-Version", "X-Version", "Version", "X-Accept-Version"}) {
    leads.add({.name = name}, reason);
  }
  for (const auto* name : {"version", "api-version", "api_version", "apiVersion", "v"}) {
    leads.add({.kind = Selector::Kind::query, .name = name}, reason);
  }
  for (const auto* name : {"version", "v"}) leads.add(media_parameter("application/json", name), reason);
  return leads.take();
}

}  // namespace pinproof::inference
