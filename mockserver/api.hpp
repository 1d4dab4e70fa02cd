#pragma once

#include <string>
#include <vector>

#include "contract/contract.hpp"
#include "contract/shape.hpp"
#include "mockserver/reshaper.hpp"
#include "mockserver/route_table.hpp"

namespace pinproof::mock {

/// A contract, with all that can be worked out before the first request. Immutable.
struct Api {
  explicit Api(Contract served);

  const Contract contract;
  const RouteTable routes;
  const Reshaper reshaper;
  const Shapes shapes;
  /// The versions that have a change, oldest first, held back or not.
  const std::vector<Version> gated;
  /// The value of Vary.
  const std::string vary;
};

}  // namespace pinproof::mock
