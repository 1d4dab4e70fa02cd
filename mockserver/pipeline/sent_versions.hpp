#pragma once

#include <string>
#include <vector>

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

struct SentVersion {
  /// What stands in the selector's placeholder, or the whole value if it does not fit the template.
  std::string text;
  bool fits_template = true;
};

/// What a request says through one selector: nothing if it does not use it, several if it repeats it.
std::vector<SentVersion> sent_versions(const Selector& selector, const HttpRequest& request, const Routing& routing);
/// "the header Api-Version", for messages.
std::string where_version_goes(const Selector& selector);

}  // namespace pinproof::mock
