#pragma once

#include "cli/arguments/command.hpp"
#include "formats/text/time.hpp"

// Arguments that several subcommands have.
namespace pinproof::cli {

void add_contract_argument(Command& command, std::string& contract);
void add_contract_or_document_argument(Command& command, std::string& contract);
/// For `--now TIME`.
ValueHandler store_time(std::optional<Instant>& now);
/// For `--route PATH...`. A path may start with GET, as in a contract.
ValueHandler store_endpoint(Words& endpoints);
Words fault_names();

}  // namespace pinproof::cli
