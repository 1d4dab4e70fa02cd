#pragma once

#include <map>
#include <optional>
#include <string>

#include "mockserver/faults/fault.hpp"
#include "mockserver/faults/scopes.hpp"

/// The ways to make a fault out of a plain function. One with a Scope leaves CORS preflights alone.
namespace pinproof::mock::faults {

/// Answers in the pipeline's stead, and may call it any number of times.
Wrap answering(Answer (*answer)(const Call& call, const Handler& next));
/// Lets the wrapper see only some requests. The scope is asked before the request is acted on.
Wrap only(Scope scope, Wrap wrap);
/// Gives the provider's own error of that kind, unless the request lacks a key.
Wrap refusing(Scope scope, ErrorKind kind);

/// Alters the correct answer.
Wrap altering(Scope scope, void (*alter)(const Call& call, Answer& answer));
Wrap dropping_header(Scope scope, std::string name);
Wrap setting_status(Scope scope, int status);
/// Alters each record of a success, or the body if it holds no resource.
Wrap editing_records(Scope scope, void (*edit)(Json& record));

/// Serves an altered contract.
Wrap believing(void (*doctor)(Contract& contract));
/// The same, under an echo and a discovery that still tell of the true one.
Wrap secretly_believing(void (*doctor)(Contract& contract));

/// The version that a request names, before it is served or refused.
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
/// Takes the named version for the text that `misread` makes of it.
Wrap misreading(Scope scope, std::string (*misread)(const Sent& sent));
inline std::string as_current(const Sent& sent) { return sent.current(); }

/// What a fault keeps between requests. Safe to share between threads, and forgets all when it grows large.
class Memory {
 public:
  std::optional<std::string> recall(const std::string& key) const;
  /// Gives what was there before.
  std::optional<std::string> keep(const std::string& key, std::string value);

 private:
  Guarded<std::map<std::string, std::string>> values_;
};
Wrap remembering(Answer (*answer)(Memory& memory, const Call& call, const Handler& next));

}  // namespace pinproof::mock::faults
