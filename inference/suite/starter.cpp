#include <algorithm>

#include <fmt/core.h>

#include "contract/builtin.hpp"
#include "contract/load/load.hpp"
#include "inference/infer.hpp"
#include "inference/writer/yaml.hpp"

namespace pinproof::inference {
namespace {

std::string starter_versions(const Contract& example) {
  if (!example.is_versioned()) return "";
  auto text = fmt::format("\n# Put your own versions here, oldest first.\nversions:\n  supported: {}\n",
                          flow_versions(example.versions.supported));
  if (!example.majors.empty()) text += fmt::format("majors:\n  served: {{{}: {{}}}}\n", example.majors.front().number);
  const auto& selector = example.selectors.front();
  if (!selector.format.names_service()) return text;
  return text + "\n# The word before the version names the service. For another, repeat 'select' with your own.\n";
}

std::string starter_changes(const Contract& example, const std::string& endpoint) {
  if (!example.is_versioned()) return "";
  const auto& supported = example.versions.supported;
  const auto version = supported.is_date_range() ? example.gated_versions().back() : supported.listed.back();
  return fmt::format(
      "\n# How each version differs from those before it.\n"
      "# changes:\n"
      "#   {}:\n"
      "#     - {{route: {}, rename: /*/name, to: title}}\n",
      version.text, endpoint);
}

}  // namespace

std::string starter_contract(const std::string& suite) {
  const auto names = suite_names();
  if (std::ranges::count(names, suite) == 0) {
    throw InputError(fmt::format("there is no suite '{}': {}", suite, suggest(suite, names)));
  }
  const auto example = load_contract(suite);
  const auto endpoint = fmt::format("GET {}/widgets", example.majors.empty() ? "" : example.majors.front().prefix);
  auto text = fmt::format(
      "{}pinproof: 1\nextends: {}\n{}"
      "\n# Put your own routes here. The harness holds each to its schema, and the mock answers with its body.\n"
      "routes:\n"
      "  {}:\n"
      "    schema: {{type: array, items: {{required: [id, title]}}}}\n"
      "    body: [{{id: w1, title: Bolt}}]\n{}",
      comment(example.title), suite, starter_versions(example), endpoint, starter_changes(example, endpoint));
  parse_contract(suite, text);
  return text;
}

}  // namespace pinproof::inference
