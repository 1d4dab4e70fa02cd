#pragma once

#include <vector>

#include "cli/target.hpp"
#include "formats/http/url.hpp"

// What a run sends to prove who it is, and what reports must therefore hide.
namespace pinproof::cli {

/// Sets the keys, the headers and the secrets, from the flags, the variables and the URL. Throws InputError.
void add_credentials(Deployment& deployment, const TargetFlags& flags, const Contract& contract, const Url& url);

/// A scenario may send a credential of its own, perhaps one that it captured.
void add_scenario_secrets(std::vector<reports::Secret>& secrets, const reports::Report& report,
                          const Contract& contract);

}  // namespace pinproof::cli
