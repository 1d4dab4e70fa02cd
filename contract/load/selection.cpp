#include <algorithm>

#include <fmt/core.h>

#include "contract/load/sections.hpp"
#include "contract/load/values.hpp"
#include "contract/load/versions.hpp"
#include "formats/http/http.hpp"
#include "formats/text/text.hpp"

namespace pinproof::reading {
namespace {

void read_media_type(const Node& node, const Node& type, Selector& selector) {
  const auto halves = split(read_line(type), '/');
  if (halves.size() != 2 || !is_token(halves[0]) || !is_token(halves[1])) {
    type.fail(fmt::format("'{}' is not a media type", type.text()),
              "write the type alone, as in application/json, and name the parameter in 'parameter'");
  }
  selector.media_type = type.text();
  selector.name = "version";
  if (const Node* parameter = given(node, "parameter")) {
    selector.name = read_line(*parameter);
    if (!is_token(selector.name)) parameter->fail("this is not a parameter's name", "use letters, digits and hyphens");
  }
}

Selector read_selector(const Node& node, const Versions& versions) {
  using Kind = Selector::Kind;
  if (!node.is_mapping()) node.fail("a selector is a mapping", "write, for example, {header: Api-Version}");
  Selector selector;
  selector.kind =
      static_cast<Kind>(kind_of(node, "selector", selector_kind_names(), {"value", "parameter", "label", "legacy"}));
  const auto kind_name = name_of(selector.kind);
  const Node& subject = required(node, kind_name, "give it one");
  switch (selector.kind) {
    case Kind::header:
    case Kind::query:
      node.allow_keys({kind_name, "value", "label", "legacy"});
      selector.name = selector.kind == Kind::header ? read_header_name(subject) : read_line(subject);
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
      if (subject.text() != "pin") subject.fail("a key selects by its pin", "write {key: pin}");
      break;
    case Kind::fallback:
      node.allow_keys({kind_name, "label"});
      selector.version = read_version_ref(subject, versions);
      break;
  }
  if (const Node* value = given(node, "value")) selector.format = read_spelling(*value, versions.scheme);
  const Node* label = given(node, "label");
  selector.label = label != nullptr ? read_line(*label) : std::string(kind_name);
  selector.legacy = flag_at(node, "legacy", false);
  return selector;
}

bool reads_the_same_place(const Selector& a, const Selector& b) {
  return a.kind == b.kind && equal_ignoring_case(a.name, b.name) && a.media_type == b.media_type &&
         (a.is_in_path() || a.format.before == b.format.before);
}

void read_selectors(const Node& root, Contract& contract) {
  const Node& section = required(root, "select", "add, for example, 'select: [{header: Api-Version}]'");
  const auto nodes = section.as_list();
  if (nodes.empty()) section.fail("nothing selects a version", "add, for example, {header: Api-Version}");
  for (const auto& node : nodes) {
    auto selector = read_selector(node, contract.versions);
    if (contract.default_selector() != nullptr) {
      node.fail("this selector is never reached", "the default always applies, so it comes last");
    }
    for (std::size_t i = 0; i < contract.selectors.size(); ++i) {
      if (reads_the_same_place(contract.selectors[i], selector)) fail_repeated(node, "this selector", nodes[i].place());
    }
    if (selector.is_in_path() && !contract.majors.empty()) {
      node.fail("the path has both a selector and 'majors'", "keep the selector if only the path picks a version");
    }
    if (selector.is_pin() && !given(root, "auth") && !given(root, "keys")) {
      node.fail("this contract has no keys", "add, for example, 'keys: {default: {pin: current}}'");
    }
    contract.selectors.push_back(std::move(selector));
  }
}

Echo read_echo(const Node& node, const Contract& contract) {
  if (node.is_scalar()) node.fail("'echo' is a mapping", fmt::format("write {{header: {}}}", node.text()));
  node.allow_keys({"header", "value", "source", "shows", "except"});
  Echo echo;
  echo.header = read_header_name(required(node, "header", "name the header that tells the served version"));
  const auto same = std::ranges::find_if(contract.selectors, [&](const Selector& selector) {
    return selector.has_own_header() && equal_ignoring_case(selector.name, echo.header);
  });
  if (same != contract.selectors.end()) echo.format = same->format;
  if (const Node* value = given(node, "value")) echo.format = read_spelling(*value, contract.versions.scheme);
  if (const Node* source = given(node, "source")) {
    echo.source_header = read_header_name(*source);
    if (equal_ignoring_case(echo.source_header, echo.header)) {
      source->fail("one header cannot hold both the version and its source", "name another");
    }
  }
  if (const Node* shows = given(node, "shows")) {
    echo.shows_inflection = shows->as_choice<bool>("value", {{"version", false}, {"inflection", true}});
  }
  if (const Node* except = given(node, "except")) {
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
  if (const Node* echo = given(root, "echo")) {
    contract.echo = read_echo(*echo, contract);
    contract.echo->place = key_of(root, "echo").place();
  }
  if (const Node* vary = given(root, "vary")) {
    contract.vary = vary->as_choice<VaryPromise>(
        "value",
        {{"cacheable", VaryPromise::cacheable}, {"always", VaryPromise::always}, {"never", VaryPromise::never}});
  }
}

}  // namespace pinproof::reading
