#pragma once

#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>

namespace pinproof {

/// Nothing if the variable is not set. An empty value is a value.
inline std::optional<std::string> environment_variable(std::string_view name) {
  const char* value = std::getenv(std::string(name).c_str());
  return value != nullptr ? std::optional<std::string>(value) : std::nullopt;
}

}  // namespace pinproof
