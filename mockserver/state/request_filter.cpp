#include "mockserver/state/request_filter.hpp"

#include "formats/http/url.hpp"
#include "formats/text/text.hpp"

namespace pinproof::mock {

std::string* RequestFilter::part(std::string_view name) {
  if (name == "method") return &method;
  if (name == "path") return &path;
  if (name == "route") return &endpoint;
  if (name == "key") return &key;
  return name == "version" ? &version : nullptr;
}

bool RequestFilter::matches(const JournalEntry& request) const {
  const auto fits = [](const std::string& wanted, const std::string& got) { return wanted.empty() || wanted == got; };
  return fits(to_upper(method), request.method) && fits(endpoint, request.endpoint) && fits(key, request.key) &&
         fits(version, request.version) &&
         (path.empty() || glob_matches(path, percent_decode(path_of(request.target))));
}

}  // namespace pinproof::mock
