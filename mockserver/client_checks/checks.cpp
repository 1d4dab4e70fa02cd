#include "mockserver/client_checks/checks.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "formats/text/text.hpp"
#include "mockserver/client_checks/misplaced.hpp"
#include "mockserver/pipeline/lifecycle.hpp"
#include "mockserver/selectors/selectors.hpp"

namespace pinproof::mock {
namespace {

using Exchange = std::optional<Sighting>;
const Sighting kept;

/// Discovery needs no version, because a client calls it to learn the versions.
bool wants_version(const ClientRequest& request) {
  return request.endpoint.versioned && request.endpoint.operation != Endpoint::Operation::discovery &&
         request.call.contract().first_explicit_selector() != nullptr;
}

std::string a_version_in_its_place(const ClientRequest& request) {
  return "a version in " + request.call.contract().first_explicit_selector()->describe();
}

bool was_refused_as(const Resolution& resolution, ErrorKind kind) {
  return resolution.refusal && resolution.refusal->kind == kind;
}

Exchange sends_version(const ClientRequest& request, ClientMemory& /*memory*/) {
  const Resolution& resolution = request.trace.resolution;
  if (!wants_version(request)) return std::nullopt;
  if (resolution.sent_by != nullptr) return kept;
  if (resolution.refusal) return Sighting{a_version_in_its_place(request), "none, so it was refused"};
  const bool by_pin = resolution.chosen_by != nullptr && resolution.chosen_by->is_pin();
  return Sighting{
      a_version_in_its_place(request),
      fmt::format("none, so {} gave {}", by_pin ? "the key's pin" : "the default", resolution.version.text)};
}

Exchange version_in_its_place(const ClientRequest& request, ClientMemory& /*memory*/) {
  if (!wants_version(request)) return std::nullopt;
  if (const auto place = misplaced_version(request.call, request.trace)) {
    return Sighting{a_version_in_its_place(request) + " alone", "one in " + *place + ", which selects nothing"};
  }
  return request.trace.resolution.sent_by != nullptr ? Exchange(kept) : std::nullopt;
}

Exchange sends_served_version(const ClientRequest& request, ClientMemory& /*memory*/) {
  const Resolution& resolution = request.trace.resolution;
  if (resolution.sent_by == nullptr || was_refused_as(resolution, ErrorKind::retired)) return std::nullopt;
  return resolution.refusal ? Sighting{"a version that is served", resolution.refusal->detail} : kept;
}

Exchange sends_fixed_date(const ClientRequest& request, ClientMemory& memory) {
  const Api& api = *request.call.api;
  const VersionSet& supported = supported_for(api.contract, request.trace.routing);
  const auto date = supported.is_date_range() ? parse_date(request.trace.resolution.sent) : std::nullopt;
  if (!date) return std::nullopt;
  if (*date != request.call.today() && *date != request.real_today) {
    if (!request.trace.resolution.refusal) memory.fixed_dates.insert(*date);
    return kept;
  }
  // On the day of a change, today is also the date that a correct client would hard-code.
  const bool is_landmark = date == supported.first_day || std::ranges::binary_search(api.gated, date_version(*date));
  if (is_landmark || memory.fixed_dates.contains(*date)) return kept;
  return Sighting{"the date that the client was built for", format_date(*date) + ", which is today"};
}

Exchange keeps_version_while_paging(const ClientRequest& request, ClientMemory& memory) {
  const Trace& trace = request.trace;
  if (!request.endpoint.paging || !wants_version(request)) return std::nullopt;
  const auto sent = trace.resolution.sent_by != nullptr ? trace.resolution.version.text : "";
  const auto page = [&](const std::string& mark) {
    return fmt::format("{} {} {}", trace.caller.key ? trace.caller.key->name : "", trace.routing.path, mark);
  };
  constexpr std::size_t most_pages = 10'000;
  if (memory.pages.size() >= most_pages) memory.pages.clear();
  if (trace.next_page) memory.pages[page(*trace.next_page)].insert(sent);

  const auto mark = std::ranges::find(trace.routing.query, request.endpoint.paging->parameter, &Field::name);
  const auto offer = mark == trace.routing.query.end() ? memory.pages.end() : memory.pages.find(page(mark->value));
  if (offer == memory.pages.end() || offer->second.rbegin()->empty()) return std::nullopt;
  if (offer->second.contains(sent)) return kept;
  return Sighting{*offer->second.rbegin() + ", as for the page before", sent.empty() ? "no version" : sent};
}

Exchange sends_own_shape(const ClientRequest& request, ClientMemory& /*memory*/) {
  const Trace& trace = request.trace;
  if (trace.body_of) {
    return Sighting{"a body in the shape of " + trace.resolution.version.text, "the shape of " + trace.body_of->text};
  }
  return !trace.problem && !request.call.request->body.empty() ? Exchange(kept) : std::nullopt;
}

/// The body reveals a comparison as text: at 1.9 it has a field of 1.10, or at 1.10 it misses a field of 1.9.
Exchange orders_versions(const ClientRequest& request, ClientMemory& /*memory*/) {
  const Trace& trace = request.trace;
  if (request.call.request->body.empty() || trace.endpoint == nullptr) return std::nullopt;
  const Version& own = trace.resolution.version;
  Exchange seen;
  for (const Change* change : request.call.api->shapes.changes_on(request.endpoint, Direction::request)) {
    const Version& gate = change->version;
    if ((own < gate) == (own.text < gate.text) || request.call.contract().versions.scheme.parts() == 0) continue;
    if (trace.body_of && (*trace.body_of < gate) != (own < gate)) {
      const auto& [older, newer] = std::minmax(own, gate);
      return Sighting{fmt::format("{} before {}", older.text, newer.text),
                      fmt::format("a body at {} that is shaped as if {} came first", own.text, newer.text)};
    }
    if (!trace.problem) seen = kept;
  }
  return seen;
}

/// Only a hint, because the client may have chosen that version on purpose.
Exchange picks_newest_by_number(const ClientRequest& request, ClientMemory& memory) {
  const Resolution& resolution = request.trace.resolution;
  const bool named_one = resolution.sent_by != nullptr && !resolution.refusal;
  const bool had_read = memory.read_discovery;
  if (!had_read && named_one) memory.known_beforehand.insert(resolution.version.text);
  if (request.endpoint.operation == Endpoint::Operation::discovery && !request.trace.problem)
    memory.read_discovery = true;

  const auto& listed = supported_for(request.call.contract(), request.trace.routing).listed;
  if (!had_read || !named_one || request.call.contract().versions.scheme.parts() == 0) return std::nullopt;
  const Version& last_as_text = *std::ranges::max_element(listed, {}, &Version::text);
  if (last_as_text == listed.back()) return std::nullopt;
  if (resolution.version != last_as_text || memory.known_beforehand.contains(last_as_text.text)) return kept;
  return Sighting{listed.back().text + ", if the newest was meant", last_as_text.text + ", which is last only as text"};
}

Exchange avoids_deprecated(const ClientRequest& request, ClientMemory& /*memory*/) {
  const Deprecation* deprecation = request.trace.deprecation;
  if (request.trace.endpoint == nullptr || (deprecation != nullptr && deprecation->is_over(request.call.now))) {
    return std::nullopt;
  }
  if (deprecation == nullptr) return kept;
  const auto successor = successor_of(request.trace);
  return Sighting{
      successor.empty() ? "a call to what replaces it" : "a call to " + successor,
      fmt::format("a call to a {} that is deprecated{}", deprecation->version ? "version" : "route",
                  deprecation->sunset ? ", and ends on " + format_date(date_of(*deprecation->sunset)) : "")};
}

Exchange avoids_removed(const ClientRequest& request, ClientMemory& /*memory*/) {
  const Trace& trace = request.trace;
  const std::string expected = "a route that the version has";
  if (was_refused_as(trace.resolution, ErrorKind::retired)) return Sighting{expected, trace.resolution.refusal->detail};
  if (trace.resolution.refusal) return std::nullopt;
  if (const auto gone = demand_alive(request.call, trace)) return Sighting{expected, gone->detail};
  if (trace.endpoint != nullptr) return kept;
  return Sighting{expected, "one that " + trace.resolution.version.text + " lacks"};
}

using reports::Level;

constexpr std::array<ClientCheck, 10> checks_of_a_client{{
    {"client/sends-version", "A client names its version in every request.", Level::must, sends_version},
    {"client/version-in-its-place", "A client puts its version where the API reads it.", Level::must,
     version_in_its_place},
    {"client/sends-served-version", "A client names a version that is served.", Level::should, sends_served_version},
    {"client/sends-fixed-date", "A released client names a fixed date, not today's.", Level::must, sends_fixed_date},
    {"client/keeps-version-while-paging", "A client asks for every page of a list at one version.", Level::must,
     keeps_version_while_paging},
    {"client/sends-own-shape", "A request's body has the shape of the request's version.", Level::must,
     sends_own_shape},
    {"client/orders-versions", "A client compares versions as numbers.", Level::must, orders_versions},
    {"client/picks-newest-by-number", "A client that takes the newest version from discovery compares numbers.",
     Level::should, picks_newest_by_number},
    {"client/avoids-deprecated", "A client calls nothing that is deprecated.", Level::must, avoids_deprecated},
    {"client/avoids-removed", "A client calls nothing that is gone, or that its version lacks.", Level::must,
     avoids_removed},
}};

}  // namespace

std::span<const ClientCheck> client_checks() { return checks_of_a_client; }

}  // namespace pinproof::mock
