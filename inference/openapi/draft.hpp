#pragma once

#include <optional>
#include <string>
#include <vector>

#include "contract/selectors/selector.hpp"

namespace pinproof {

struct Draft {
  /// A contract that refers to the descriptions.
  std::string text;
  /// What was guessed, and which flag or key would settle it. Each is a comment in the text too.
  std::vector<std::string> guesses;
};

/// Works out the versions, the selector and the credential from one OpenAPI description, or from one for each version.
/// The contract is to be saved in `folder`. Of `told`, only the kind and the name count. Throws InputError.
Draft draft_from_openapi(const std::vector<std::string>& files, const std::string& folder,
                         const std::optional<Selector>& told);

}  // namespace pinproof
