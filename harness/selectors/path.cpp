#include "formats/http/url.hpp"
#include "harness/selectors/selectors.hpp"

namespace pinproof::harness {
namespace {

void write_path(HttpRequest& request, const Selector& selector, std::string_view value) {
  request.target.insert(0, encode_target(selector.format.around(percent_encode(value, "+*"))));
}

std::vector<std::string> prefix_values(const HttpRequest& /*request*/, const Selector& /*selector*/,
                                       const std::optional<std::string>& in_path) {
  return in_path ? std::vector{*in_path} : std::vector<std::string>{};
}

}  // namespace

const SelectorWriter path_writer{write_path, prefix_values};

}  // namespace pinproof::harness
