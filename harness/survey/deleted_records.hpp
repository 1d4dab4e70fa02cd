#pragma once

#include "harness/requests/sending.hpp"
#include "harness/survey/target_info.hpp"

// Other people use the target too, and may delete the record that a run has picked.

namespace pinproof::harness {

/// The limit for one check. After that the check is skipped, with the reason below.
constexpr int most_replaced_records = 3;
constexpr auto records_keep_disappearing =
    "each record that was picked was deleted before it could be checked; run again when the target is quieter";

/// A 4xx to a GET for a record that the survey picked.
bool may_show_deletion(const Exchange& exchange);

/// Whether the record has been deleted. If so, `info` then has another record for that endpoint, or the reason why
/// there is none. A record that can be read at the oldest or the newest version is not deleted.
bool replace_deleted_record(const TargetInfo& info, Client& client, const SampleUse& used);

}  // namespace pinproof::harness
