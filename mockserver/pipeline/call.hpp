#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "formats/http/http.hpp"
#include "mockserver/api.hpp"
#include "mockserver/pipeline/problem.hpp"
#include "mockserver/state/guarded.hpp"
#include "mockserver/state/keyring.hpp"
#include "mockserver/state/store.hpp"
#include "transport/handler.hpp"

namespace pinproof::mock {

/// What requests share and may alter.
struct State {
  explicit State(const Contract& contract) : keys(Keyring(contract)), store(Store(contract)) {}

  Guarded<Keyring> keys;
  Guarded<Store> store;
  std::atomic<std::uint64_t> requests = 0;
};

/// All that the answer to a request depends on. Cheap to copy, so that a fault can alter any part.
struct Call {
  const HttpRequest* request = nullptr;
  const Api* api = nullptr;
  State* state = nullptr;
  Instant now;
  transport::ClientLink link;

  const Contract& contract() const { return api->contract; }
  Date today() const { return date_of(now); }
};

/// Where a request's target leads, whatever its method and version.
struct Routing {
  /// That of a path selector, as it was sent, and what stands in its placeholder.
  std::string prefix;
  std::optional<std::string> path_version;
  /// Percent-encoded, and without the prefix.
  std::string path;
  std::vector<Field> query;
  const Major* major = nullptr;
  /// Those that fit the path, the most literal first.
  std::vector<const Endpoint*> endpoints;
};

struct Caller {
  bool sent_credential = false;
  /// Null if the credential is none of ours.
  std::shared_ptr<const ApiKey> key;
};

struct Resolution {
  /// The version that is served. Beside a refusal, what the pin or the default would give, or else the floor.
  Version version;
  /// What gave `version`. Null if nothing did.
  const Selector* chosen_by = nullptr;
  /// The selector by which the request named a version, and what it named. Null if it named none.
  const Selector* sent_by = nullptr;
  std::string sent;
  /// An exempt route has none.
  std::optional<Problem> refusal;

  /// What the echo and discovery call `chosen_by`.
  std::string source() const {
    return chosen_by != nullptr ? chosen_by->label : std::string(name_of(Selector::Kind::fallback));
  }
};

/// What became of a request. It points into the Api of its Call.
struct Trace {
  std::string request_id;
  Routing routing;
  Caller caller;
  Resolution resolution;
  /// Null if the version has none for that method and path.
  const Endpoint* endpoint = nullptr;
  std::vector<Field> parameters;
  /// Of the route or the version, once it has been announced.
  const Deprecation* deprecation = nullptr;
  /// Nothing if the request was served.
  std::optional<Problem> problem;
  /// For a list, the value of the paging parameter that leads to the next page, if there is one.
  std::optional<std::string> next_page;
  /// Another version whose shape the request's body has, wholly or in some field.
  std::optional<Version> body_of;
};

struct Answer {
  HttpResponse response;
  Trace trace;
  std::chrono::milliseconds delay{};
  /// Close the connection instead.
  bool drop = false;
};

/// The pipeline, or a fault around it. Called from many threads at once.
using Handler = std::function<Answer(const Call&)>;

/// The versions that the request could have: those of its major, if it has one.
inline const VersionSet& supported_for(const Contract& contract, const Routing& routing) {
  return routing.major != nullptr ? routing.major->supported : contract.versions.supported;
}

}  // namespace pinproof::mock
