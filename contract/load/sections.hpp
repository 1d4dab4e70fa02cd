#pragma once

#include "contract/contract.hpp"
#include "contract/load/endpoint_registry.hpp"
#include "formats/json/document.hpp"
#include "formats/schema/schema.hpp"

/// Each of these reads its sections of the merged document into the contract, and may rely on those above it.
namespace pinproof::reading {

/// `versions` and `majors`.
void read_versions(const Node& root, Contract& contract);
/// `select`, `echo` and `vary`.
void read_selection(const Node& root, Contract& contract);
/// `refuse` and `errors`.
void read_errors(const Node& root, SchemaFiles& files, Contract& contract);
/// `auth` and `keys`.
void read_keys(const Node& root, Contract& contract);
/// What `resources` says of bodies and records.
void read_resources(const Node& root, SchemaFiles& files, Contract& contract);
/// The routes of `resources`, with `paging`.
void read_collections(const Node& root, EndpointRegistry& endpoints, Contract& contract);
/// `openapi`: adds the descriptions' routes, and their editions to routes that are there already.
void read_descriptions(const Node& root, EndpointRegistry& endpoints, Contract& contract);
/// Makes a resource of each described path that has a record's path below it.
void find_described_collections(Contract& contract);
/// `discovery` and `routes`.
void read_endpoints(const Node& root, SchemaFiles& files, EndpointRegistry& endpoints, Contract& contract);
/// `lifecycle` and `deprecations`.
void read_deprecations(const Node& root, EndpointRegistry& endpoints, Contract& contract);
/// Those of the descriptions, for routes that `deprecations` says nothing of.
void add_described_deprecations(Contract& contract);
/// Finds the path parameters that are ids of records, and those that stay open, once all routes are known.
void link_records(const Node& root, Contract& contract);
void read_parameters(const Node& root, EndpointRegistry& endpoints, Contract& contract);
void read_changes(const Node& root, EndpointRegistry& endpoints, Contract& contract);
void read_promises(const Node& root, Contract& contract);
void read_mock_choices(const Node& root, Contract& contract);

}  // namespace pinproof::reading
