#include <algorithm>

#include <fmt/core.h>

#include "formats/pattern.hpp"
#include "formats/text.hpp"
#include "harness/assertions/assertion.hpp"
#include "harness/assertions/resolution.hpp"

namespace pinproof::harness {
namespace {

bool lists_or_stars(const Seen& seen, std::string_view header, std::string_view member) {
  return seen.response.headers.lists(header, member) || seen.response.headers.lists(header, "*");
}

Verdict judge_vary_names_selectors(const Trial& trial) {
  const auto* route = trial.seen.intent.route;
  if (!reached_the_service(trial) || (route != nullptr && !route->versioned)) return moot();
  auto verdict = moot();
  for (const auto& selector : trial.contract.selectors) {
    const auto header = selector.request_header();
    if (!header || !selector.is_explicit()) continue;
    verdict = held_if(lists_or_stars(trial.seen, "Vary", *header), "a Vary that names " + *header,
                      fmt::format("{} with {}", trial.seen.status(), shown_header(trial.seen, "Vary")));
    if (verdict.kind == Verdict::Kind::broken) break;
  }
  return verdict;
}

Verdict judge_vary(const Trial& trial) { return is_refusal(trial.seen) ? moot() : judge_vary_names_selectors(trial); }
Verdict judge_refusal_vary(const Trial& trial) {
  return is_refusal(trial.seen) ? judge_vary_names_selectors(trial) : moot();
}

/// RFC 9110 lets Vary be left out where Cache-Control already keeps a cache from reusing the response.
Verdict judge_cacheable_vary(const Trial& trial) {
  const auto& seen = trial.seen;
  const auto forbids_reuse = [&](std::string_view directive) {
    return seen.response.headers.lists("Cache-Control", directive);
  };
  constexpr std::array directives{"no-store", "no-cache", "private", "max-age=0"};
  if (seen.request.method != "GET" || !seen.response.succeeded() || std::ranges::any_of(directives, forbids_reuse)) {
    return moot();
  }
  return judge_vary_names_selectors(trial);
}

Verdict judge_cors(const Trial& trial) {
  return trial.seen.header("Access-Control-Allow-Origin") ? held("an answer that a browser may read") : moot();
}

Verdict judge_exposed(const Trial& trial) {
  if (judge_cors(trial).kind == Verdict::Kind::moot) return moot();
  std::vector<std::string> names{"Deprecation", "Sunset"};
  if (trial.seen.header("Deprecation")) names.emplace_back("Link");
  if (const auto& echo = trial.contract.echo) names.insert(names.end(), {echo->header, echo->source_header});
  std::erase_if(names, [&](const std::string& name) { return !trial.seen.header(name); });
  if (names.empty()) return moot();
  constexpr std::string_view header = "Access-Control-Expose-Headers";
  return held_if(
      std::ranges::all_of(names, [&](const std::string& name) { return lists_or_stars(trial.seen, header, name); }),
      fmt::format("{} names {}", header, join(names, ", ")), shown_header(trial.seen, header));
}

Verdict judge_preflight(const Trial& trial) {
  const auto& seen = trial.seen;
  const auto asked = seen.request.headers.get("Access-Control-Request-Headers").value_or("");
  const auto expected = "a successful preflight that allows " + asked;
  if (!seen.response.succeeded()) return broken(expected, shown_status(trial.contract, seen));
  constexpr std::string_view header = "Access-Control-Allow-Headers";
  return held_if(lists_or_stars(seen, header, asked), expected, shown_header(seen, header));
}

Verdict judge_version_in_server(const Trial& trial) {
  static const Pattern semantic_version(R"((^|[^0-9.])[0-9]+\.[0-9]+\.[0-9]+($|[^0-9.]))");
  const auto shows_version = [](const std::string& text) { return semantic_version.search(text) == true; };
  const std::string expected = "the service's semantic version in Server";
  const auto server = trial.seen.header("Server").value_or("");
  for (const auto& [name, value] : trial.seen.response.headers.lines) {
    const bool is_elsewhere = to_lower(name).ends_with("version") && shows_version(value);
    if (is_elsewhere && !shows_version(server)) {
      return broken(expected, fmt::format("{}: {}, and {}", name, value, shown_header(trial.seen, "Server")));
    }
  }
  return held(shows_version(server) ? expected : "no semantic version outside Server");
}

Verdict judge_next_link(const Trial& trial) {
  const auto* route = trial.seen.intent.route;
  if (route == nullptr || !route->paging || !route->paging->link_header) return moot();
  const auto& paging = *route->paging;
  const auto has_text = [&](const std::optional<Pointer>& pointer) {
    return pointer && !trial.seen.text_at({.pointer = *pointer}).value_or("").empty();
  };
  const auto total = parse_digits(paging.total ? trial.seen.text_at({.pointer = *paging.total}).value_or("") : "");
  const bool is_linked = find_link(trial.seen.response.headers, "next").has_value();
  if (!is_linked && !has_text(paging.next_cursor) && !has_text(paging.next_url) && total <= 1) {
    return unproven(route->name + " shows no second page; create two records on the target");
  }
  return held_if(is_linked, "a Link with rel=\"next\"", shown_header(trial.seen, "Link"));
}

/// For a link that was followed: whether the link itself names the version, where links must.
Verdict judge_asks_for(const Trial& trial, const std::string& text) {
  const auto& asked = trial.seen.intent.version;
  const auto major_of = [&](const Route* route) {
    return route != nullptr ? trial.contract.major_of(*route) : nullptr;
  };
  const auto* own = major_of(trial.scope.bound_route());
  const auto* reached = major_of(trial.seen.intent.route);
  if (own != nullptr && reached != nullptr && own != reached) {
    return broken("a link that stays under " + own->prefix, "one that leads to " + reached->prefix);
  }
  return held_if(asked == trial.version(text), "a link that stays at " + text,
                 "one that leads to " + (asked ? asked->text : "no version"));
}

}  // namespace

Vocabulary http_vocabulary() {
  return {.assertions = {with_text("asks_for", judge_asks_for)},
          .invariants = {{"vary", judge_vary},
                         {"refusal-vary", judge_refusal_vary},
                         {"cacheable-vary", judge_cacheable_vary},
                         {"cors", judge_cors},
                         {"exposed-headers", judge_exposed},
                         {"preflight", judge_preflight},
                         {"version-in-server", judge_version_in_server},
                         {"next-link", judge_next_link}}};
}

}  // namespace pinproof::harness
