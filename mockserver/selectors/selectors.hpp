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

/// How the mock handles one kind of selector. Each is defined in the file of its name.
struct SelectorReader {
  /// Nothing if the request does not use the selector, and several if it repeats it.
  std::vector<SentVersion> (*read)(const Selector& selector, const HttpRequest& request, const Routing& routing);
  /// For faults: takes the selector out of the request, and puts in `value` if there is one, template and all.
  void (*replace)(const Selector& selector, HttpRequest& request, const Routing& routing,
                  const std::optional<std::string>& value);
};

extern const SelectorReader header_reader, query_reader, path_reader, media_type_reader;

/// Null for a selector that is not in the request.
const SelectorReader* reader_for(const Selector& selector);
std::vector<SentVersion> sent_versions(const Selector& selector, const HttpRequest& request, const Routing& routing);
SentVersion unwrapped(const VersionFormat& format, std::string_view text);

}  // namespace pinproof::mock
