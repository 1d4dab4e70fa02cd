#pragma once

#include <functional>
#include <string>
#include <vector>

#include "contract/contract.hpp"
#include "harness/options.hpp"

namespace pinproof::harness {

/// Something that a contract declares or a run asks for, by which `needs` and `unless` say where a scenario applies.
/// What comes before the dot in its name is the section of the contract that decides it.
struct Feature {
  std::string name;
  std::function<bool(const Contract&, const Options&)> is_there;
};

const std::vector<Feature>& all_features();

}  // namespace pinproof::harness
