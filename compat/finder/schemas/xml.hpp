#pragma once

#include <optional>
#include <string>

#include "compat/finder/schemas/schema_step.hpp"

namespace pinproof::compat {

/// How the XML node of a property has changed, as a clause for a report. `property` is its default name.
std::optional<std::string> xml_change(const SchemaPair& pair, const std::string& property, Flatteners& flatteners);
/// The same for the root element, whose default name is the name of its schema.
std::optional<std::string> xml_root_change(const SchemaPair& pair, Flatteners& flatteners);

}  // namespace pinproof::compat
