#include <algorithm>

#include <fmt/core.h>

#include "formats/freshness.hpp"
#include "formats/pattern.hpp"
#include "formats/text.hpp"
#include "formats/url.hpp"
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
  if (seen.request.method != "GET" || !seen.response.succeeded() ||
      !is_reusable_by_caches(seen.response.headers, trial.facts.now())) {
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

/// The name of the first header of a preflight's response for which a browser would block the request, by the Fetch
/// standard's "CORS-preflight fetch". The request is taken to have no cookies, so `*` is a wildcard.
std::optional<std::string_view> blocking_header(const Seen& seen, const std::optional<std::string>& origin) {
  constexpr std::string_view origin_header = "Access-Control-Allow-Origin";
  const auto allowed_origin = seen.header(origin_header);
  if (!allowed_origin || (allowed_origin != "*" && allowed_origin != origin)) return origin_header;

  // A list that is malformed blocks even a request that does not need it.
  constexpr std::string_view methods_header = "Access-Control-Allow-Methods";
  const auto methods_value = seen.header(methods_header).value_or("");
  const auto methods = split_members(methods_value);
  const auto method = seen.request.headers.get("Access-Control-Request-Method").value_or("GET");
  const bool is_safelisted = method == "GET" || method == "HEAD" || method == "POST";
  const bool is_listed = std::ranges::any_of(methods, [&](auto listed) { return listed == method || listed == "*"; });
  if (!std::ranges::all_of(methods, is_token) || (!is_safelisted && !is_listed)) return methods_header;

  constexpr std::string_view names_header = "Access-Control-Allow-Headers";
  const auto names = seen.header(names_header).value_or("");
  const auto asked = seen.request.headers.get("Access-Control-Request-Headers").value_or("");
  const auto is_allowed = [&](std::string_view name) {
    return equal_ignoring_case(name, "Authorization") ? seen.response.headers.lists(names_header, name)
                                                      : lists_or_stars(seen, names_header, name);
  };
  if (!std::ranges::all_of(split_members(names), is_token) || !std::ranges::all_of(split_members(asked), is_allowed)) {
    return names_header;
  }
  return std::nullopt;
}

Verdict judge_preflight_from(const Trial& trial, const std::optional<std::string>& origin) {
  const auto& seen = trial.seen;
  const auto asked = [&](std::string_view header) { return seen.request.headers.get(header); };
  const auto names = asked("Access-Control-Request-Headers");
  const auto expected = fmt::format("a successful preflight that allows {}{} from {}",
                                    asked("Access-Control-Request-Method").value_or("GET"),
                                    names ? " with " + *names : "", origin.value_or("any origin"));
  if (!seen.response.succeeded()) return broken(expected, shown_status(trial.contract, seen));
  const auto blocking = blocking_header(seen, origin);
  return blocking ? broken(expected, shown_header(seen, *blocking)) : held(expected);
}

Verdict judge_preflight(const Trial& trial) {
  return judge_preflight_from(trial, trial.seen.request.headers.get("Origin"));
}

/// Many servers name their one allowed origin whoever asks. Their preflight must then name the same one.
Verdict judge_preflight_for(const Trial& trial, const Seen& earlier) {
  const auto allowed = earlier.header("Access-Control-Allow-Origin");
  return allowed && Url::parse(*allowed) ? judge_preflight_from(trial, allowed) : judge_preflight(trial);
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
  return {.assertions = {with_text("asks_for", judge_asks_for), with_earlier("preflight_for", judge_preflight_for)},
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
