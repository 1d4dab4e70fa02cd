#pragma once

#include <string>
#include <vector>

#include "contract/contract.hpp"
#include "harness/options.hpp"

namespace pinproof::harness {

/// Something that a contract declares or a run asks for, by which `needs` and `unless` say where a scenario applies.
/// What comes before the dot in its name is the section of the contract that decides it.
struct Feature {
  std::string name;
  bool (*is_there)(const Contract& contract, const Options& options);
};

const std::vector<Feature>& all_features();

}  // namespace pinproof::harness
