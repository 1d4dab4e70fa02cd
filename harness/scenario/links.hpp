#pragma once

#include <string>
#include <string_view>

#include "harness/scenario/send.hpp"

namespace pinproof::harness {

/// A path and query as the target gave them, less the base path. Behind a proxy they often come without it.
std::string below_base_path(const TargetInfo& info, std::string_view target);

/// Points the call at the next page or the Location of a response, as a client would. False if there is none.
/// Only the link's path and query are used, so the request goes to the target's origin whatever the link says.
bool aim_at_link(Call& call, const TargetInfo& info, Send::Follow follow, const Exchange& previous);

}  // namespace pinproof::harness
