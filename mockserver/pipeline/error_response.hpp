#pragma once

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

/// The provider's own error. What the contract promises comes first, then what `mock` chooses, then what is usual.
HttpResponse error_response(const Call& call, const Trace& trace, const Problem& problem);
/// The kind whose promise holds for this one: `retired` and `invalid_key` have a more general one to fall back on.
ErrorKind promised_kind(const Contract& contract, ErrorKind kind);
/// `mock.error_body`, or else a body that has the contract's spots.
Json error_template(const Contract& contract);
/// The code of a kind of error: a string or a number.
Json error_code_of(const Contract& contract, ErrorKind kind);

}  // namespace pinproof::mock
