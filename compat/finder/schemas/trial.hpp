#pragma once

#include <optional>
#include <vector>

#include "compat/finder/schemas/schema_step.hpp"

namespace pinproof::compat {

/// Compares two variants without reporting anything. Returns nothing if a difference could harm a client, or if the
/// work exceeds a limit. Otherwise returns the subschemas that it skipped because they look the same. A fingerprint
/// follows only a few references, so the caller must still compare those.
std::optional<std::vector<SchemaPair>> try_variants(const Variant& before, const Variant& after, const Context& context,
                                                    Flatteners& flatteners);

}  // namespace pinproof::compat
