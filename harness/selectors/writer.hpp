#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "contract/selectors/selector.hpp"
#include "formats/http/http.hpp"

namespace pinproof::harness {

/// How the harness uses one kind of selector. Each writer is defined in its own file.
struct SelectorWriter {
  /// Puts any value, good or bad, in the selector's placeholder. The request's target is still a path and query.
  void (*write)(HttpRequest& request, const Selector& selector, std::string_view value);
  /// The values of the selector in the request, one for each occurrence. `in_path` comes from `split_path`, because
  /// only the endpoints show where a path prefix ends.
  std::vector<std::string> (*read_back)(const HttpRequest& request, const Selector& selector,
                                        const std::optional<std::string>& in_path);
};

extern const SelectorWriter header_writer, query_writer, path_writer, media_type_writer;

}  // namespace pinproof::harness
