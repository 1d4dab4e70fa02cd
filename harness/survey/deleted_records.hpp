#pragma once

#include "harness/requests/exchange.hpp"
#include "harness/survey/target_info.hpp"

// Other people use the target too, and may delete the record that a run has picked.

namespace pinproof::harness {

/// For one check. After that it is skipped, with the reason below.
constexpr int most_replaced_records = 3;
constexpr auto records_keep_disappearing =
    "each record that was picked was deleted before it could be checked; run again when the target is quieter";

/// A 4xx to a GET for a record that the survey picked.
bool may_show_deletion(const Exchange& exchange);

/// Whether the record is gone. If so, the facts then have another record for that endpoint, or say why there is none.
/// A record that can be read at the oldest or the newest version is not gone.
bool replace_deleted_record(const TargetInfo& info, Client& client, const SampleUse& used);

}  // namespace pinproof::harness
