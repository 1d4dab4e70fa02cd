#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "inference/server/infer.hpp"
#include "inference/server/prober.hpp"
#include "reports/redaction/redactor.hpp"

namespace pinproof::inference {

/// No API has a version with this name.
constexpr auto invalid_version = "banana";

struct Sample {
  Version version;
  const Reply* reply;
};

/// An endpoint that the user gave with `--route`, and what is known about it.
struct EndpointSamples {
  /// A path and query, without the prefix of a path selector.
  std::string path;
  bool versioned = true;
  bool requires_api_key = false;
  /// Oldest first. There is a sample directly before and directly after every change.
  std::vector<Sample> samples;
  std::vector<Change> changes;
  /// The schema at the newest version. May be null.
  SharedJson schema;

  /// "GET /widgets".
  std::string name() const;
  /// The reply that represents this version. `samples` must not be empty.
  const Reply& at(const Version& version) const;
  /// Null if the endpoint succeeds at no version.
  const Sample* newest_success() const;
};

/// The data that the steps share. Each step reads the findings of earlier steps and adds its own.
class InferenceState {
 public:
  InferenceState(Prober& target_prober, const Hints& user_hints);

  Prober& prober;
  const Hints& hints;
  /// The built-in suites supply well-known header names and paths.
  std::vector<Contract> suites;

  /// The contract so far. Endpoints and their changes are in `endpoints` instead.
  Contract observed;
  std::vector<EndpointSamples> endpoints;
  /// The suite whose rules the API follows, or null.
  const Contract* suite = nullptr;
  /// False if the API is known to have a change that `endpoints` does not describe.
  bool has_all_changes = true;
  std::vector<Note> notes;

  /// The first version value with which a request succeeded.
  std::string working_value;
  /// The versions from `--known`, without any surrounding text such as a service name.
  std::vector<std::string> known;
  /// Possible versions that the user or a response has mentioned.
  std::vector<std::string> mentioned;
  /// Successful responses from paths at which APIs often list their versions.
  std::vector<const Reply*> discovery_replies;
  /// The paths whose responses show whether a version is supported.
  std::vector<std::string> indicator_paths;
  /// Example responses for each kind of version error.
  std::map<ErrorKind, std::vector<const Reply*>> version_errors;

  /// Null if the API has no versions.
  const Selector* selector() const { return observed.first_explicit_selector(); }
  Date today() const { return date_of(prober.now()); }
  Version floor() const { return observed.versions.supported.floor(); }
  Version current() const { return observed.versions.supported.current(today()); }

  std::vector<std::string> paths() const;
  /// Whether the probe is a GET request to one of `endpoints`.
  bool is_endpoint_request(const Probe& probe) const;
  /// A request that sends `value` as the version.
  Probe probe(const std::string& path, const std::string& value) const;
  const Reply& send(const std::string& path, const std::string& value) const { return prober.send(probe(path, value)); }
  const Reply& send_without_version(const std::string& path) const { return prober.send({path}); }
  /// The first success of an indicator path at this version, or else the first indicator path's reply.
  const Reply& best_reply(const std::string& value) const;
  /// The version that the probe sent through the selector, if that version is supported.
  std::optional<Version> requested_version(const Probe& probe) const;
  /// The version in the reply's echo header.
  std::optional<std::string> echoed(const Reply& reply) const;
  /// Whether text from the target may be written to the contract: short, printable and without secrets.
  bool is_safe_to_write(std::string_view text) const;

  /// Ignores duplicates.
  void note(Note added);
  void saw(Topic topic, std::string text) { note({Note::Kind::saw, topic, std::move(text)}); }
  void guessed(Topic topic, std::string text) { note({Note::Kind::guessed, topic, std::move(text)}); }
  void fault(Topic topic, std::string text) { note({Note::Kind::fault, topic, std::move(text)}); }
  void unsure(Topic topic, std::string text) { note({Note::Kind::unsure, topic, std::move(text)}); }

 private:
  reports::Redactor redactor_;
};

}  // namespace pinproof::inference
