#include "formats/text/text.hpp"
#include "harness/selectors/selectors.hpp"

namespace pinproof::harness {
namespace {

void write_header(HttpRequest& request, const Selector& selector, std::string_view value) {
  request.headers.add(selector.name, std::string(trim(selector.format.around(value))));
}

std::vector<std::string> header_values(const HttpRequest& request, const Selector& selector,
                                       const std::optional<std::string>& /*in_path*/) {
  std::vector<std::string> values;
  for (const auto& line : request.headers.all(selector.name)) {
    if (!selector.format.has_service_name()) {
      values.emplace_back(selector.format.within(line).value_or(line));
      continue;
    }
    for (const auto member : split_members(line)) {
      const auto service = member.substr(0, member.find(' '));
      if (equal_ignoring_case(service, trim(selector.format.before))) {
        values.emplace_back(trim(member.substr(service.size())));
      }
    }
  }
  return values;
}

}  // namespace

const SelectorWriter header_writer{write_header, header_values};

}  // namespace pinproof::harness
