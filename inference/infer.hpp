#pragma once

// Only for cli/commands/init.cpp, until it includes the header of each source itself.

#include "inference/openapi/draft.hpp"
#include "inference/server/infer.hpp"
#include "inference/suite/starter.hpp"

namespace pinproof::cli {
using inference::draft_from_openapi;
}
