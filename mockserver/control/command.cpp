#include "mockserver/control/command.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/text/text.hpp"

namespace pinproof::mock::control {

Version Command::served_version(const std::string& text) const {
  const Versions& versions = api.contract.versions;
  const Date today = date_of(mock.now());
  if (text == "floor") return versions.supported.floor();
  if (text == "current") return versions.supported.current(today);
  if (const auto alias = versions.aliases.find(text); alias != versions.aliases.end()) {
    return alias->second.in(versions.supported, today);
  }
  const auto version = versions.scheme.parse(text);
  if (version && versions.supported.contains(*version, today)) return *version;
  throw InputError(fmt::format("'{}' is not served: the versions run from {} to {}", shortened(text, 60),
                               versions.supported.floor().text, versions.supported.current(today).text));
}

Json text_or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

}  // namespace pinproof::mock::control
