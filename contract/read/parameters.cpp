#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "contract/read/address.hpp"
#include "contract/read/sections.hpp"
#include "contract/read/values.hpp"
#include "formats/text.hpp"

namespace pinproof::reading {
namespace {

Parameter read_parameter(const Member& member, Contract& contract) {
  const auto& [name, source] = member;
  if (placeholders_in("{" + name.text() + "}") != std::vector{name.text()}) {
    name.fail(fmt::format("'{}' cannot name a parameter", name.text()), "write what stands between the braces");
  }
  if (!source.is_mapping()) return {name.text(), read_line(source)};

  const bool take_key = kind_of(source, "parameter", {"value", "key"}, {"from"}) == 1;
  const std::string_view pointer_key = take_key ? "key" : "value";
  source.allow_keys({"from", pointer_key});
  const Node& from = required(source, "from", "name the route whose body has it");
  const Route& route = read_route_reference(from, contract);
  if (route.method != "GET") from.fail("a parameter is read with GET", "name a route that changes nothing");
  return {name.text(), "", route.name, source.require(pointer_key).as_pointer(), take_key};
}

/// Follows what the last of `chain` needs until it comes back to the first, and leaves that way in `chain`.
bool closes_circle(std::vector<std::string>& chain, std::set<std::string>& visited, const Contract& contract) {
  const auto parameter = std::ranges::find(contract.parameters, chain.back(), &Parameter::name);
  if (parameter == contract.parameters.end() || parameter->route.empty()) return false;
  for (const auto& needed : contract.open_parameters(*contract.route(parameter->route))) {
    chain.push_back(needed);
    if (needed == chain.front()) return true;
    if (visited.insert(needed).second && closes_circle(chain, visited, contract)) return true;
    chain.pop_back();
  }
  return false;
}

}  // namespace

void read_parameters(const Node& root, Contract& contract) {
  const auto members = members_at(root, "parameters");
  for (const auto& member : members) contract.parameters.push_back(read_parameter(member, contract));
  for (const auto& [name, source] : members) {
    std::vector chain{name.text()};
    std::set<std::string> visited;
    if (!closes_circle(chain, visited, contract)) continue;
    name.fail(fmt::format("'{}' is needed to find itself: {}", name.text(), join(chain, " needs ")),
              "give it a value, or another source");
  }
}

}  // namespace pinproof::reading
