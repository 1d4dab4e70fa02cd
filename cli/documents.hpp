#pragma once

#include <string>
#include <vector>

#include "contract/contract.hpp"
#include "inference/openapi/draft.hpp"

// OpenAPI documents on the command line.
namespace pinproof::cli {

/// Reads `FILE` or `VERSION=FILE`. The name of a file that exists is never split. Throws InputError.
inference::DocumentFile document_file(const std::string& argument);

/// Loads a suite or a contract. For an OpenAPI document, returns the contract that `init` would write, and prints the
/// guesses in that contract. Throws InputError.
Contract load_contract_or_document(const std::string& name);

/// These two print to standard error.
void print_guesses(const std::vector<std::string>& guesses);
void print_omitted_operations(const Contract& contract);

}  // namespace pinproof::cli
