#include "contract/endpoint.hpp"

#include <algorithm>

#include "contract/operation_spec.hpp"
#include "formats/http/url.hpp"
#include "formats/text/text.hpp"

namespace pinproof {
namespace {

const OperationSpec* spec_at(const Endpoint& endpoint, const Version& version) {
  if (endpoint.specs.empty()) return nullptr;
  if (!endpoint.versioned) return endpoint.specs.back().get();
  const auto later = std::ranges::upper_bound(endpoint.specs, version, {}, &OperationSpec::since);
  return (later == endpoint.specs.begin() ? *later : *std::prev(later)).get();
}

}  // namespace

EndpointVersion Endpoint::at(const Version& version) const {
  const auto* spec = spec_at(*this, version);
  const bool exists = version >= added && !(dropped && version >= dropped) && (spec == nullptr || spec->has_endpoint);
  const auto earlier = std::ranges::upper_bound(earlier_successes, version, {}, &EarlierSuccess::until);
  if (earlier != earlier_successes.end()) return {exists, earlier->status, earlier->has_body, spec};
  if (spec == nullptr || status) return {exists, status, status != 204, spec};
  return {exists, spec->has_other_successes ? std::nullopt : std::optional(spec->status), spec->has_json_response,
          spec};
}

std::string plain_endpoint_name(std::string_view name) {
  name = trim(name);
  const auto space = std::min(name.find(' '), name.size());
  return to_upper(name.substr(0, space)) + ' ' + percent_decode(trim(name.substr(space)));
}

}  // namespace pinproof
