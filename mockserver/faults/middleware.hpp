#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>

#include "mockserver/faults/conditions.hpp"
#include "mockserver/faults/fault.hpp"

/// Builds a fault's middleware from a plain function. Middleware with a Condition does not affect CORS preflights.
namespace pinproof::mock::faults {

/// Replaces the pipeline with `handle`, which may call the pipeline any number of times.
Middleware handling(std::function<Outcome(const Call& call, const Handler& next)> handle);
/// Applies the middleware only to some requests. The condition is evaluated before the request is executed.
Middleware only(Condition condition, Middleware middleware);
/// Responds with the provider's error of that kind, unless the request fails authentication.
Middleware rejecting(Condition condition, ErrorKind kind);

/// Modifies the correct response.
Middleware modifying(Condition condition, std::function<void(const Call& call, Outcome& outcome)> modify);
Middleware dropping_header(Condition condition, std::string name);
Middleware setting_status(Condition condition, int status);
/// Modifies each record in a successful response, or the whole body if the body contains no resource.
Middleware editing_records(Condition condition, void (*edit)(Json& record));

/// Serves a mutated copy of the contract.
Middleware with_mutated_contract(void (*mutate)(Contract& contract));
/// Like `with_mutated_contract`, but the echo and discovery still follow the real contract.
Middleware with_hidden_mutation(void (*mutate)(Contract& contract));

/// The version that a request sent, before it is served or rejected.
struct Sent {
  const Contract& contract;
  const Selector& selector;
  const VersionSet& supported;
  Date today;
  std::string text;
  /// Nothing if the text is malformed.
  std::optional<Version> version;

  std::string text_of(const Version& other) const { return selector.format.value_of(other); }
  std::string floor() const { return text_of(supported.floor()); }
  std::string current() const { return text_of(supported.current(today)); }
};
/// Replaces the version that the request sent with the result of `misread`.
Middleware misreading(Condition condition, std::string (*misread)(const Sent& sent));
inline std::string as_current(const Sent& sent) { return sent.current(); }

/// A fault's state between requests. Thread-safe. It is cleared when it grows large.
class Memory {
 public:
  std::optional<std::string> get(const std::string& key) const;
  /// Returns the previous value.
  std::optional<std::string> put(const std::string& key, std::string value);

 private:
  Guarded<std::map<std::string, std::string>> values_;
};
Middleware stateful(Outcome (*handle)(Memory& memory, const Call& call, const Handler& next));

}  // namespace pinproof::mock::faults
