#include "harness/selectors/selectors.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "formats/text/text.hpp"

namespace pinproof::harness {
namespace {

/// Null for a selector that is not in the request.
const SelectorWriter* writer_for(const Selector& selector) {
  switch (selector.kind) {
    case Selector::Kind::header: return &header_writer;
    case Selector::Kind::query: return &query_writer;
    case Selector::Kind::path: return &path_writer;
    case Selector::Kind::media_type: return &media_type_writer;
    case Selector::Kind::key:
    case Selector::Kind::fallback: break;
  }
  return nullptr;
}

}  // namespace

void attach_version(HttpRequest& request, const Selector& selector, std::string_view value) {
  if (const auto* writer = writer_for(selector)) writer->write(request, selector, value);
}

std::vector<std::string> versions_sent(const HttpRequest& request, const Selector& selector,
                                       const std::optional<std::string>& in_path) {
  const auto* writer = writer_for(selector);
  return writer != nullptr ? writer->read_back(request, selector, in_path) : std::vector<std::string>{};
}

std::string selector_name(const Contract& contract, const Selector& selector) {
  const bool is_alone = std::ranges::count(contract.selectors, selector.kind, &Selector::kind) == 1;
  return is_alone ? std::string(name_of(selector.kind)) : fmt::format("{}:{}", name_of(selector.kind), selector.name);
}

const Selector* find_selector(const Contract& contract, std::string_view name) {
  const auto found = std::ranges::find_if(contract.selectors, [&](const Selector& selector) {
    return name == name_of(selector.kind) ||
           equal_ignoring_case(name, fmt::format("{}:{}", name_of(selector.kind), selector.name));
  });
  return found != contract.selectors.end() ? &*found : nullptr;
}

}  // namespace pinproof::harness
