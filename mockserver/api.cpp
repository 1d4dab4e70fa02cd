#include "mockserver/api.hpp"

#include "formats/text/text.hpp"

namespace pinproof::mock {
namespace {

std::string headers_that_select(const Contract& contract) {
  std::vector<std::string> names;
  for (const auto& selector : contract.selectors) {
    if (auto header = selector.request_header()) names.push_back(std::move(*header));
    const bool by_pin = selector.kind == Selector::Kind::key && contract.auth;
    if (by_pin && contract.auth->kind != Auth::Kind::query) names.push_back(contract.auth->name);
  }
  // Even without an Origin, lest a cache hand a browser an answer that lacks the CORS headers.
  names.emplace_back("Origin");
  return join(names, ", ");
}

}  // namespace

Api::Api(Contract served)
    : contract(std::move(served)),
      endpoints(contract.endpoints),
      reshaper(contract),
      shapes(contract),
      gated(contract.gated_versions()),
      vary(headers_that_select(contract)) {}

}  // namespace pinproof::mock
