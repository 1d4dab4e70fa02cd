#include "mockserver/pipeline/placeholders.hpp"

#include <algorithm>

namespace pinproof::mock {

std::optional<std::string> common_value(const Call& call, const Trace& trace, std::string_view name) {
  const auto parameter = std::ranges::find(trace.parameters, name, &Field::name);
  if (parameter != trace.parameters.end()) return parameter->value;
  if (name == "request_id") return trace.request_id;
  if (name == "now") return format_instant(call.now);
  if (name == "version") return trace.resolution.version.text;
  return std::nullopt;
}

}  // namespace pinproof::mock
