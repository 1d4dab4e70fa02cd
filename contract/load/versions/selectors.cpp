#include <algorithm>

#include <fmt/core.h>

#include "contract/load/sections.hpp"
#include "contract/load/values.hpp"
#include "contract/load/versions/versions.hpp"
#include "formats/http/http.hpp"
#include "formats/text/text.hpp"

namespace pinproof::loader {
namespace {

void read_media_type(const Node& node, const Node& type, Selector& selector) {
  const auto halves = split(read_single_line(type), '/');
  if (halves.size() != 2 || !is_token(halves[0]) || !is_token(halves[1])) {
    type.fail(fmt::format("'{}' is not a media type", type.text()),
              "write only the type, as in application/json, and name the parameter in 'parameter'");
  }
  selector.media_type = type.text();
  selector.name = "version";
  if (const Node* parameter = value_at(node, "parameter")) {
    selector.name = read_single_line(*parameter);
    if (!is_token(selector.name))
      parameter->fail("this is not a valid parameter name", "use letters, digits and hyphens");
  }
}

Selector read_selector(const Node& node, const Versions& versions) {
  using Kind = Selector::Kind;
  if (!node.is_mapping()) node.fail("a selector must be a mapping", "write, for example, {header: Api-Version}");
  Selector selector;
  selector.kind =
      static_cast<Kind>(read_kind(node, "selector", selector_kind_names(), {"value", "parameter", "label", "legacy"}));
  const auto kind_name = name_of(selector.kind);
  const Node& subject = required(node, kind_name, "give the selector a value");
  switch (selector.kind) {
    case Kind::header:
    case Kind::query:
      node.allow_keys({kind_name, "value", "label", "legacy"});
      selector.name = selector.kind == Kind::header ? read_header_name(subject) : read_single_line(subject);
      break;
    case Kind::path:
      node.allow_keys({kind_name, "label", "legacy"});
      selector.format = read_prefix(subject, versions.scheme);
      break;
    case Kind::media_type:
      node.allow_keys({kind_name, "parameter", "value", "label", "legacy"});
      read_media_type(node, subject, selector);
      break;
    case Kind::key:
      node.allow_keys({kind_name, "label"});
      if (subject.text() != "pin") subject.fail("the only value for 'key' is pin", "write {key: pin}");
      break;
    case Kind::fallback:
      node.allow_keys({kind_name, "label"});
      selector.version = read_version_ref(subject, versions);
      break;
  }
  if (const Node* value = value_at(node, "value")) selector.format = read_version_format(*value, versions.scheme);
  const Node* label = value_at(node, "label");
  selector.label = label != nullptr ? read_single_line(*label) : std::string(kind_name);
  selector.legacy = flag_at(node, "legacy", false);
  return selector;
}

bool are_duplicate_selectors(const Selector& a, const Selector& b) {
  return a.kind == b.kind && equal_ignoring_case(a.name, b.name) && a.media_type == b.media_type &&
         (a.is_in_path() || a.format.before == b.format.before);
}

void read_selectors(const Node& root, Contract& contract) {
  const Node& section = required(root, "select", "add, for example, 'select: [{header: Api-Version}]'");
  const auto nodes = section.as_list();
  if (nodes.empty()) section.fail("'select' has no selector", "add, for example, {header: Api-Version}");
  for (const auto& node : nodes) {
    auto selector = read_selector(node, contract.versions);
    if (contract.default_selector() != nullptr) {
      node.fail("this selector is never used, because the default comes before it",
                "move the default to the end of 'select'");
    }
    for (std::size_t i = 0; i < contract.selectors.size(); ++i) {
      if (are_duplicate_selectors(contract.selectors[i], selector))
        fail_duplicate(node, "this selector", nodes[i].place());
    }
    if (selector.is_in_path() && !contract.majors.empty()) {
      node.fail("a path selector cannot be combined with 'majors'",
                "remove 'majors' if only the path selects the version; otherwise remove this selector");
    }
    if (selector.is_pin() && !value_at(root, "auth") && !value_at(root, "keys")) {
      node.fail("this contract has no API keys", "add, for example, 'keys: {default: {pin: current}}'");
    }
    contract.selectors.push_back(std::move(selector));
  }
}

Echo read_echo(const Node& node, const Contract& contract) {
  if (node.is_scalar()) node.fail("'echo' must be a mapping", fmt::format("write {{header: {}}}", node.text()));
  node.allow_keys({"header", "value", "source", "shows", "except"});
  Echo echo;
  echo.header = read_header_name(required(node, "header", "name the response header that reports the served version"));
  const auto same = std::ranges::find_if(contract.selectors, [&](const Selector& selector) {
    return selector.has_own_header() && equal_ignoring_case(selector.name, echo.header);
  });
  if (same != contract.selectors.end()) echo.format = same->format;
  if (const Node* value = value_at(node, "value")) echo.format = read_version_format(*value, contract.versions.scheme);
  if (const Node* source = value_at(node, "source")) {
    echo.source_header = read_header_name(*source);
    if (equal_ignoring_case(echo.source_header, echo.header)) {
      source->fail("'header' and 'source' name the same header", "use a different header for 'source'");
    }
  }
  if (const Node* shows = value_at(node, "shows")) {
    echo.shows_last_change = shows->as_choice<bool>("value", {{"version", false}, {"inflection", true}});
  }
  if (const Node* except = value_at(node, "except")) {
    echo.on_version_errors = true;
    for (const auto& item : except->as_list()) {
      echo.*item.as_choice<bool Echo::*>("exception", {{"refusals", &Echo::on_version_errors},
                                                       {"unauthenticated", &Echo::on_unauthenticated}}) = false;
    }
  }
  return echo;
}

}  // namespace

void read_selection(const Node& root, Contract& contract) {
  read_selectors(root, contract);
  if (const Node* echo = value_at(root, "echo")) contract.echo = read_echo(*echo, contract);
  if (const Node* vary = value_at(root, "vary")) {
    contract.vary = vary->as_choice<VaryPromise>(
        "value",
        {{"cacheable", VaryPromise::cacheable}, {"always", VaryPromise::always}, {"never", VaryPromise::never}});
  }
}

}  // namespace pinproof::loader
