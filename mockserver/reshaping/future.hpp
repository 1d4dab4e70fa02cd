#pragma once

#include "contract/contract.hpp"

namespace pinproof::mock {

/// The same promises, kept by a provider that has done all that `mock.future` lets it do without notice.
/// Only what the mock chooses is altered: records, defaults, bodies and the wording of errors.
Contract in_the_future(Contract contract);

}  // namespace pinproof::mock
