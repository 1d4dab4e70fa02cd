#pragma once

#include <string>

namespace pinproof::inference {

/// `init --from`: a short contract that extends a built-in suite. Throws InputError if there is no such suite.
std::string starter_contract(const std::string& suite);

}  // namespace pinproof::inference
