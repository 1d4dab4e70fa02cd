#pragma once

#include "inference/server/state.hpp"

// The steps of `init --url`, in the order in which they run.

namespace pinproof::inference {

/// Finds how to send the API key. Throws Stopped if every endpoint rejects the credential.
void find_credential(InferenceState& state);
/// Also finds a working value. Throws Stopped if there is no selector and no deprecation header either.
void find_selector(InferenceState& state);
/// Also chooses the indicator paths.
void find_scheme(InferenceState& state);
/// Finds the supported and the retired versions, and the echo header.
void find_versions(InferenceState& state);
void find_authenticated_endpoints(InferenceState& state);
/// Finds other forms in which the API accepts a version, such as "v2" or "latest".
void find_accepted_forms(InferenceState& state);
void find_version_errors(InferenceState& state);
/// Sends common bad requests, so that later steps have error responses to look at.
void send_bad_requests(InferenceState& state);
void find_discovery(InferenceState& state);
void find_changes(InferenceState& state);
/// Finds the version of a request that has none, and the endpoints that are not versioned.
void find_default(InferenceState& state);
void find_error_body(InferenceState& state);
/// Where the API differs from the suite that it seems to follow, the suite wins and the difference is noted as a fault.
void find_suite(InferenceState& state);
/// Keeps the echo only if the API sends it on every response for which a contract would require it.
void finalize_echo(InferenceState& state);
void find_deprecations(InferenceState& state);
/// Each note becomes a comment above its section.
std::string write_contract(const InferenceState& state);

}  // namespace pinproof::inference
