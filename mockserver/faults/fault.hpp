#pragma once

#include <functional>
#include <string>
#include <vector>

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

/// Wraps a handler. The new handler runs on many threads at once, and is created again at each reset and release.
using Middleware = std::function<Handler(Handler next)>;

/// One way in which a server violates its contract, as middleware around the correct pipeline.
struct Fault {
  std::string name;
  std::string summary;
  /// Whether the contract makes the promise that this fault violates, in a way that a client can observe.
  bool (*applies)(const Contract& contract);
  Middleware middleware;
};

/// Sorted by name.
const std::vector<Fault>& all_faults();

/// The first name is the innermost middleware. Throws InputError for a fault that is unknown or does not apply.
Handler with_faults(Handler handler, const Contract& contract, const std::vector<std::string>& names);

}  // namespace pinproof::mock
