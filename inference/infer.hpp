#pragma once

#include <optional>
#include <string>
#include <vector>

#include "contract/contract.hpp"
#include "harness/client/connection.hpp"
#include "harness/options.hpp"
#include "reports/redaction/redact.hpp"

namespace pinproof::inference {

// This layer sends its requests through the harness, and speaks in its terms.
using namespace harness;

/// What the user knows of the API.
struct Hints {
  /// Paths that answer GET, each with any query.
  std::vector<std::string> endpoints;
  /// Its kind and name alone.
  std::optional<Selector> select;
  /// Versions that are served, as a request spells them.
  std::vector<std::string> known;
  /// The names of those of the target's headers that may be its credential.
  std::vector<std::string> credential_headers;
  /// None of these reaches the file, whatever the target answers.
  std::vector<reports::Secret> secrets;
};

/// The part of a contract that a note is about.
enum class Topic { suite, versions, select, echo, refuse, errors, discovery, auth, endpoints, changes, deprecations };

struct Note {
  enum class Kind { saw, guessed, fault, unsure };

  Kind kind;
  Topic topic;
  std::string text;

  /// One printable line: "saw: the header Api-Version selects the version".
  std::string line() const;
};

struct Inferred {
  /// A contract that has been loaded once.
  std::string text;
  std::vector<Note> notes;
  /// What to give `check` as its URL: the target's, less any version in its path.
  std::string url;
  int requests = 0;
  bool needs_key = false;
};

/// Works out a contract with safe requests.
/// Throws InputError for a hint that cannot be used, and Stopped if the target does not show enough.
Inferred infer_contract(const Options& options, const Hints& hints, const Connect& connect);

/// A `routes` section that sets each endpoint that one of the globs matches to null. Empty if there are no globs.
/// Throws InputError for a glob that matches none.
std::string excluded_endpoints_section(const Contract& contract, const std::vector<std::string>& globs);

/// A short contract that extends a built-in suite. Throws InputError if there is no such suite.
std::string starter_contract(const std::string& suite);

}  // namespace pinproof::inference
