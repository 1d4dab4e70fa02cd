#pragma once

#include <string>
#include <vector>

#include "mockserver/call.hpp"

namespace pinproof::mock {

/// One way in which a server breaks its promises, as a wrapper around the pipeline that keeps them.
///
/// The wrapper may call `next` any number of times, each time with a copy of the Call that has another request, time
/// or Api; to doctor the contract, it makes an Api of an altered copy and keeps that alive. `examine` tells it where
/// a request leads without acting on it, and `refuse` words an error. It is made anew at each reset and each release.
/// It runs on many threads at once, so what it remembers must be Guarded or atomic.
struct Fault {
  std::string name;
  std::string summary;
  /// Whether a client could ever see it on this contract.
  bool (*applies)(const Contract& contract);
  Handler (*wrap)(Handler next, const Contract& contract);
};

/// Sorted by name.
const std::vector<Fault>& all_faults();

/// The first name is the innermost wrapper. Throws InputError for a name that is unknown or does not apply.
Handler with_faults(Handler handler, const Contract& contract, const std::vector<std::string>& names);

// Each topic is the file of that name.
std::vector<Fault> deprecation_faults();

}  // namespace pinproof::mock
