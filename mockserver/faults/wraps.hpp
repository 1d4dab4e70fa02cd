#pragma once

#include <map>
#include <optional>
#include <string>

#include "mockserver/faults/fault.hpp"
#include "mockserver/faults/scopes.hpp"

/// Builds a fault's middleware from a plain function. Middleware with a Condition does not affect CORS preflights.
namespace pinproof::mock::faults {

/// Replaces the pipeline with `handle`, which may call the pipeline any number of times.
Wrap answering(Answer (*answer)(const Call& call, const Handler& next));
/// Applies the middleware only to some requests. The condition is evaluated before the request is executed.
Wrap only(Scope scope, Wrap wrap);
/// Responds with the provider's error of that kind, unless the request fails authentication.
Wrap refusing(Scope scope, ErrorKind kind);

/// Modifies the correct response.
Wrap altering(Scope scope, void (*alter)(const Call& call, Answer& answer));
Wrap dropping_header(Scope scope, std::string name);
Wrap setting_status(Scope scope, int status);
/// Modifies each record in a successful response, or the whole body if the body contains no resource.
Wrap editing_records(Scope scope, void (*edit)(Json& record));

/// Serves a mutated copy of the contract.
Wrap believing(void (*doctor)(Contract& contract));
/// Like `with_mutated_contract`, but the echo and discovery still follow the real contract.
Wrap secretly_believing(void (*doctor)(Contract& contract));

/// The version that a request sent, before it is served or rejected.
struct Sent {
  const Contract& contract;
  const Selector& selector;
  const VersionSet& supported;
  Date today;
  std::string text;
  /// Nothing if the text is malformed.
  std::optional<Version> version;

  std::string spelled(const Version& other) const { return selector.format.value_of(other); }
  std::string floor() const { return spelled(supported.floor()); }
  std::string current() const { return spelled(supported.current(today)); }
};
/// Replaces the version that the request sent with the result of `misread`.
Wrap misreading(Scope scope, std::string (*misread)(const Sent& sent));
inline std::string as_current(const Sent& sent) { return sent.current(); }

/// A fault's state between requests. Thread-safe. It is cleared when it grows large.
class Memory {
 public:
  std::optional<std::string> recall(const std::string& key) const;
  /// Returns the previous value.
  std::optional<std::string> keep(const std::string& key, std::string value);

 private:
  Guarded<std::map<std::string, std::string>> values_;
};
Wrap remembering(Answer (*answer)(Memory& memory, const Call& call, const Handler& next));

}  // namespace pinproof::mock::faults
