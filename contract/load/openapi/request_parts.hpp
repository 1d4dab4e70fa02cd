#pragma once

#include <optional>

#include "contract/contract.hpp"
#include "contract/operation_spec.hpp"

namespace pinproof::loader {

/// The value that the document gives for a parameter: an example, a constant, a default or the first of an `enum`.
std::optional<Json> documented_value(const openapi::Parameter& parameter, const openapi::Document& document);

/// `spec` must already have its bodies and its schemas. `endpoint` is what the operation's path declares.
RequestParts read_request_parts(const openapi::Operation& operation, const openapi::Document& document,
                                const OperationSpec& spec, const Endpoint& endpoint, const Contract& contract);

}  // namespace pinproof::loader
