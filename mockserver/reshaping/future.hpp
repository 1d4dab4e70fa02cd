#pragma once

#include "contract/contract.hpp"

namespace pinproof::mock {

/// The contract after the provider has made every change that `mock.future` allows without notice.
/// Only the mock's data changes: records, defaults, bodies and the wording of errors.
Contract with_future_changes(Contract contract);

}  // namespace pinproof::mock
