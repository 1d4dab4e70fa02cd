#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "contract/contract.hpp"
#include "formats/http/http.hpp"

namespace pinproof::harness {

class TargetInfo;

/// The names of the keys that stand for sending none, and for sending one that does not exist.
constexpr std::string_view no_key = "none";
constexpr std::string_view invalid_key = "invalid";

/// A version, and the selector by which it is sent.
struct Pick {
  const Selector* via;
  /// What stands in the selector's placeholder.
  std::string value;
};

/// A request in the contract's terms. `spell` turns it into HTTP.
struct Call {
  /// Empty for the route's own.
  std::string method;
  const Endpoint* endpoint = nullptr;
  /// In place of the route's: a path and query below the target's base path, percent-encoded.
  std::string path;
  /// Take the place of the values that the survey found.
  std::vector<Field> arguments;
  std::vector<Pick> picks;
  /// Empty for `default` where there is such a key.
  std::string key;
  std::vector<Field> query;
  /// These replace the headers that would be sent anyway.
  std::vector<Field> headers;
  std::vector<std::string> withheld_headers;
  std::string body;
};

/// The values that the survey found for an endpoint's parameters, as one request used them.
struct SampleUse {
  const Endpoint* endpoint;
  Version version;
  std::vector<Field> values;
};

/// The check cannot be made. `what()` says why, and how to lift that.
class Skipped : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The route at that version, by the contract's first selector.
Call call_at(const Contract& contract, const Endpoint& endpoint, const Version& version);

/// The version whose records the call is about. The call must have a route.
Version version_in_view(const TargetInfo& info, const Call& call);

/// The names of all the parameters in a route's path and query.
std::vector<std::string> parameters_of(const Endpoint& endpoint);

/// Nothing if the call gives every parameter itself.
std::optional<SampleUse> sample_used_by(const TargetInfo& info, const Call& call);

void carry_credential(HttpRequest& request, const Auth& auth, const std::string& secret);
/// The name of the key that goes with the call: one of the target's, `invalid`, or `none`. Throws Skipped.
std::string key_for(const TargetInfo& info, const Call& call);
/// The URL is always on the target's origin. Throws Skipped if an id or a key is lacking, or the endpoint is excluded.
HttpRequest serialize(const TargetInfo& info, const Call& call);

}  // namespace pinproof::harness
