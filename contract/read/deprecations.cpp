#include <algorithm>

#include <fmt/core.h>

#include "contract/read/address.hpp"
#include "contract/read/sections.hpp"
#include "contract/read/values.hpp"
#include "contract/read/versions.hpp"
#include "formats/text.hpp"
#include "formats/url.hpp"

namespace pinproof::reading {
namespace {

Lifecycle read_lifecycle(const Node& node) {
  using Dialect = Lifecycle::Dialect;
  node.allow_keys({"deprecation", "date", "link", "header"});
  Lifecycle lifecycle;
  if (const Node* dialect = given(node, "deprecation")) {
    lifecycle.dialect = dialect->as_choice<Dialect>("dialect", {{"rfc9745", Dialect::rfc9745},
                                                                {"http-date", Dialect::http_date},
                                                                {"true", Dialect::boolean},
                                                                {"none", Dialect::none}});
  }
  if (const Node* date = given(node, "date")) {
    lifecycle.dated_at_sunset = date->as_choice<bool>("date", {{"announced", false}, {"sunset", true}});
  }
  if (const Node* link = given(node, "link")) {
    const auto& relation = read_line(*link);
    if (relation == "true" || relation.find_first_of(" \"\\") != std::string::npos) {
      link->fail(fmt::format("'{}' is not a link's relation", relation),
                 "write, for example, successor-version, or false");
    }
    lifecycle.link = relation == "false" ? "" : relation;
  }
  if (const Node* header = given(node, "header")) lifecycle.own_header = read_header_name(*header);
  return lifecycle;
}

/// A path or a URL that can stand in a Link header.
std::string link_target_at(const Node& mapping, std::string_view key) {
  const Node* node = given(mapping, key);
  if (node == nullptr) return "";
  const auto& text = read_line(*node);
  if (text.find_first_of(" <>\"") != std::string::npos || (!text.starts_with('/') && !Url::parse(text))) {
    node->fail(fmt::format("'{}' is not a path or a URL", text), "start with / or https://, and write a space as %20");
  }
  return text;
}

/// A route that is going away need be written nowhere else. One that is nearly another's name is a slip, though.
Route& read_deprecated_route(const Node& reference, Contract& contract) {
  if (Route* route = find_route(reference, contract)) return *route;
  auto route = read_route_name(reference, contract);
  for (const auto& other : contract.routes) {
    const std::vector letters{without_digits(outline(other.path))};
    const auto own_letters = without_digits(outline(route.path));
    if (other.method == route.method && own_letters != letters[0] && closest(own_letters, letters)) {
      reference.fail(fmt::format("unknown route '{}'", reference.text()),
                     fmt::format("did you mean '{}'? If not, add it under 'routes'", other.name));
    }
  }
  return add_route(std::move(route), reference, contract);
}

void read_deprecation_subject(const Node& node, Contract& contract, Deprecation& deprecation) {
  static const std::vector<std::string> subjects{"route", "version", "code"};
  const auto& kind =
      subjects[kind_of(node, "deprecation", subjects, {"announced", "sunset", "successor", "guide", "reason"})];
  node.allow_keys({kind, "announced", "sunset", "successor", "guide", "reason"});
  const Node& subject = required(node, kind, "say what is going away");
  deprecation.place = subject.place();
  if (kind == "version") {
    deprecation.version = read_known_version(subject, contract.versions);
  } else if (kind == "code") {
    deprecation.code = read_line(subject);
  } else {
    const Route& route = read_deprecated_route(subject, contract);
    deprecation.route = route.name;
    deprecation.only_under =
        route.only_under ? route.only_under : read_route_name(subject, contract, route.versioned).only_under;
  }
}

Deprecation read_deprecation(const Node& node, Contract& contract) {
  Deprecation deprecation;
  read_deprecation_subject(node, contract, deprecation);
  deprecation.announced = required(node, "announced", "give the day on which clients were told").as_instant();
  if (const Node* sunset = given(node, "sunset")) {
    deprecation.sunset = sunset->as_instant();
    if (*deprecation.sunset < deprecation.announced) {
      sunset->fail("the sunset is before the announcement",
                   "it was announced on " + format_date(date_of(*deprecation.announced)));
    }
  }
  deprecation.successor = deprecation.code.empty() ? link_target_at(node, "successor") : text_at(node, "successor");
  deprecation.guide = link_target_at(node, "guide");
  deprecation.reason = text_at(node, "reason");
  return deprecation;
}

}  // namespace

void read_deprecations(const Node& root, Contract& contract) {
  if (const Node* lifecycle = given(root, "lifecycle")) {
    contract.lifecycle = read_lifecycle(*lifecycle);
    contract.lifecycle.place = key_of(root, "lifecycle").place();
  }
  for (const auto& node : items_at(root, "deprecations")) {
    auto added = read_deprecation(node, contract);
    for (const auto& other : contract.deprecations) {
      if (other.route == added.route && other.only_under == added.only_under && other.version == added.version &&
          other.code == added.code) {
        fail_repeated(node, "this deprecation", other.place);
      }
    }
    contract.deprecations.push_back(std::move(added));
  }
}

}  // namespace pinproof::reading
