#pragma once

#include <functional>
#include <string>
#include <vector>

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

/// Puts a handler around another. What it makes runs on many threads at once, and is made anew at each reset and
/// each release.
using Wrap = std::function<Handler(Handler next)>;

/// One way in which a server breaks its promises, as a wrapper around the pipeline that keeps them.
struct Fault {
  std::string name;
  std::string summary;
  /// Whether the contract has the promise that it breaks, and a place where that would show.
  bool (*applies)(const Contract& contract);
  Wrap wrap;
};

/// Sorted by name.
const std::vector<Fault>& all_faults();

/// The first name is the innermost wrapper. Throws InputError for a name that is unknown or does not apply.
Handler with_faults(Handler handler, const Contract& contract, const std::vector<std::string>& names);

}  // namespace pinproof::mock
