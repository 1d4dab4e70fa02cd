#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "contract/contract.hpp"
#include "inference/infer.hpp"
#include "inference/server/prober.hpp"
#include "reports/redaction/redactor.hpp"

namespace pinproof::inference {

/// A value that no API has as a version.
constexpr auto nonsense = "banana";

struct Sample {
  Version version;
  const Reply* reply;
};

/// One of the user's routes, and what has been learnt of it.
struct EndpointSamples {
  /// A path and query, without the prefix of a path selector.
  std::string target;
  bool versioned = true;
  bool needs_key = false;
  /// Oldest first, with one on each side of every change.
  std::vector<Sample> samples;
  std::vector<Change> changes;
  /// Of the newest shape. May be null.
  SharedJson schema;

  /// "GET /widgets".
  std::string name() const;
  /// The sample that stands for this version. There must be one at all.
  const Reply& at(const Version& version) const;
  /// Null if it answers at no version.
  const Sample* newest_success() const;
};

/// All that the steps of one inference share. Each step reads what those before it have found, and adds its own.
class InferenceState {
 public:
  InferenceState(Prober& its_prober, const Hints& its_hints);

  Prober& prober;
  const Hints& hints;
  /// The built-in suites, which are the source of well-known names.
  std::vector<Contract> suites;

  /// The rules as they were seen. Its routes and changes are kept in `trails`.
  Contract observed;
  std::vector<EndpointSamples> trails;
  /// The suite whose rules the API follows, or null.
  const Contract* suite = nullptr;
  /// Whether the trails have every change that the API is known to have.
  bool has_all_changes = true;
  std::vector<Note> notes;

  /// What stood in the selector's placeholder when a route first answered.
  std::string good_value;
  /// The user's known versions, without what surrounds them in a request.
  std::vector<std::string> known;
  /// What the user or the target has named as a version.
  std::vector<std::string> told;
  /// The answers of the routes at which APIs tend to list their versions.
  std::vector<const Reply*> documents;
  /// The routes whose answers show whether a version is served.
  std::vector<std::string> witnesses;
  /// The answers that show each kind of refusal.
  std::map<ErrorKind, std::vector<const Reply*>> refusals;

  /// Null if the API has no versions.
  const Selector* selector() const { return observed.first_explicit_selector(); }
  Date today() const { return date_of(prober.now()); }
  Version floor() const { return observed.versions.supported.floor(); }
  Version current() const { return observed.versions.supported.current(today()); }

  /// The request that names this value by the selector.
  Probe probe(const std::string& endpoint, const std::string& value) const;
  const Reply& ask(const std::string& endpoint, const std::string& value) const;
  const Reply& ask_without_version(const std::string& endpoint) const;
  /// A witness's success at this value, or else the first one's answer.
  const Reply& best_answer(const std::string& value) const;
  /// The supported version that the probe named by the selector, if it did.
  std::optional<Version> version_asked(const Probe& probe) const;
  /// What stands in the placeholder of the reply's echo.
  std::optional<std::string> echoed(const Reply& reply) const;
  /// Whether text from the target may go into the file: it is short and printable, and has no secret.
  bool may_quote(std::string_view text) const;

  /// A note that has been made already is not made again.
  void note(Note added);
  void saw(Topic topic, std::string text) { note({Note::Kind::saw, topic, std::move(text)}); }
  void guessed(Topic topic, std::string text) { note({Note::Kind::guessed, topic, std::move(text)}); }
  void fault(Topic topic, std::string text) { note({Note::Kind::fault, topic, std::move(text)}); }
  void unsure(Topic topic, std::string text) { note({Note::Kind::unsure, topic, std::move(text)}); }

 private:
  reports::Redactor redactor_;
};

// The steps, in their order. Each is defined in the file that its comment names.

/// credential.cpp: how the key goes, and later which routes need it.
void find_credential(InferenceState& state);
/// selector.cpp: also finds a good value. Throws Stopped if there is neither a selector nor a sign of a lifecycle.
void find_selector(InferenceState& state);
/// scheme.cpp: how versions are written, and which routes show whether one is served.
void find_scheme(InferenceState& state);
/// range.cpp: the versions, with the echo that tells them.
void find_versions(InferenceState& state);
/// credential.cpp
void find_keyed_endpoints(InferenceState& state);
/// refusals.cpp
void find_spellings(InferenceState& state);
void find_refusals(InferenceState& state);
/// error_body.cpp: makes the ordinary mistakes whose answers later steps look at.
void provoke_errors(InferenceState& state);
/// discovery.cpp
void find_discovery(InferenceState& state);
/// history.cpp
void find_changes(InferenceState& state);
/// default.cpp: what a request with no version gets, and which routes are exempt.
void find_default(InferenceState& state);
/// error_body.cpp
void find_error_body(InferenceState& state);
/// suite.cpp: also gives way to the suite wherever the API departs from it.
void find_suite(InferenceState& state);
/// echo.cpp: keeps the echo only if it is where a contract would promise it.
void settle_echo(InferenceState& state);
/// deprecations.cpp
void find_deprecations(InferenceState& state);

}  // namespace pinproof::inference
