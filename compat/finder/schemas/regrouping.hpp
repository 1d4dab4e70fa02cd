#pragma once

#include "compat/finder/schemas/schema_step.hpp"

namespace pinproof::compat {

/// When variants are split or merged, no one-to-one pairing fits. This takes a variant out of `matches` if the other
/// side allows all of its values in other variants. It looks at what is sent: the old variants of a request, and the
/// new variants of a response. Adds the schemas that still need a comparison to `step`.
/// Returns whether it took any variant out.
bool remove_regrouped(VariantMatches& matches, const FlatSchema& before, const FlatSchema& after,
                      Flatteners& flatteners, Step& step);

/// Clients still read the properties of a response variant that was merged into another. This pairs a removed variant
/// with the new variant that now has its tags, if that variant lacks one of its properties.
void pair_merged_responses(VariantMatches& matches, const FlatSchema& after, Flatteners& flatteners);

}  // namespace pinproof::compat
