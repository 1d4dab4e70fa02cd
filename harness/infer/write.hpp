#pragma once

#include <string>

#include "harness/infer/inquiry.hpp"

namespace pinproof::harness::infer {

/// The contract, with each note as a comment above the section that it is about.
std::string write_contract(const Inquiry& inquiry);

}  // namespace pinproof::harness::infer
