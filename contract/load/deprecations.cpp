#include <algorithm>

#include <fmt/core.h>

#include "contract/load/address.hpp"
#include "contract/load/sections.hpp"
#include "contract/load/values.hpp"
#include "contract/load/versions.hpp"
#include "formats/http/url.hpp"
#include "formats/text/text.hpp"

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

/// A path or a URL, with what cannot stand in a Link header escaped.
std::string link_target_at(const Node& mapping, std::string_view key) {
  const Node* node = given(mapping, key);
  if (node == nullptr) return "";
  const auto text = trim(read_line(*node));
  if (text.find_first_of("<>\"") != std::string::npos || (!text.starts_with('/') && !Url::parse(text))) {
    node->fail(fmt::format("'{}' is not a path or a URL", text), "start with / or https://");
  }
  return as_sent(text);
}

/// Refuses a route that is nearly another, but for its numbers.
void refuse_slip(const Node& reference, const Endpoint& endpoint, const Contract& contract) {
  const auto letters = without_digits(endpoint.path.unnamed());
  for (const auto& other : contract.endpoints) {
    const std::vector others_letters{without_digits(other.path.unnamed())};
    if (other.method == endpoint.method && letters != others_letters[0] && closest(letters, others_letters)) {
      reference.fail(fmt::format("unknown route '{}'", reference.text()),
                     fmt::format("did you mean '{}'? If not, add it under 'routes'", other.name));
    }
  }
}

class DeprecationReader {
 public:
  DeprecationReader(EndpointRegistry& endpoints, const Contract& contract)
      : endpoints_(endpoints), contract_(contract) {}

  Deprecation read(const Node& node) {
    auto deprecation = read_subject(node);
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

 private:
  Deprecation read_subject(const Node& node) {
    static const std::vector<std::string> subjects{"route", "version", "code"};
    const auto& kind =
        subjects[kind_of(node, "deprecation", subjects, {"announced", "sunset", "successor", "guide", "reason"})];
    node.allow_keys({kind, "announced", "sunset", "successor", "guide", "reason"});
    const Node& subject = required(node, kind, "say what is going away");
    const auto& place = subject.place();
    if (kind == "version") return {.version = read_known_version(subject, contract_.versions), .place = place};
    if (kind == "code") return {.code = read_line(subject), .place = place};
    const Endpoint& endpoint = read_endpoint(subject);
    const auto prefix = endpoint.only_under ? endpoint.only_under
                                            : read_endpoint_name(subject, contract_, endpoint.versioned).only_under;
    return {.endpoint = endpoint.name, .only_under = prefix, .place = place};
  }

  /// A route that is going away need be written nowhere else.
  const Endpoint& read_endpoint(const Node& reference) {
    // Each search goes over all routes, and a contract that names more than these only here does so on purpose.
    constexpr int most_searches_for_a_slip = 20;
    if (const Endpoint* endpoint = endpoints_.find(reference)) return *endpoint;
    auto endpoint = read_endpoint_name(reference, contract_);
    if (++new_endpoints_ <= most_searches_for_a_slip) refuse_slip(reference, endpoint, contract_);
    return endpoints_.add(std::move(endpoint), reference);
  }

  EndpointRegistry& endpoints_;
  const Contract& contract_;
  int new_endpoints_ = 0;
};

}  // namespace

void read_deprecations(const Node& root, EndpointRegistry& endpoints, Contract& contract) {
  if (const Node* lifecycle = given(root, "lifecycle")) {
    contract.lifecycle = read_lifecycle(*lifecycle);
    contract.lifecycle.place = key_of(root, "lifecycle").place();
  }
  DeprecationReader reader(endpoints, contract);
  for (const auto& node : items_at(root, "deprecations")) {
    auto added = reader.read(node);
    for (const auto* other : contract.deprecations.find_all(added.subject())) {
      if (other->only_under == added.only_under) fail_repeated(node, "this deprecation", other->place);
    }
    contract.deprecations.push_back(std::move(added));
  }
}

}  // namespace pinproof::reading
