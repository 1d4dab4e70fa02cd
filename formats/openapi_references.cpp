#include "formats/openapi_references.hpp"

#include <filesystem>
#include <vector>

#include <fmt/core.h>

#include "formats/text.hpp"
#include "formats/url.hpp"

namespace pinproof::openapi {
namespace {

constexpr int longest_reference_chain = 64;

std::string normal_path(const std::filesystem::path& path) { return path.lexically_normal().string(); }

/// The first mapping in which `key` has this text.
const Node* mapping_marked(const Node& node, std::string_view key, std::string_view text) {
  if (const auto* mark = node.find(key); mark && mark->text() == text) return &node;
  for (const auto& member : node.members()) {
    if (const auto* found = mapping_marked(member.value, key, text)) return found;
  }
  for (const auto& item : node.items()) {
    if (const auto* found = mapping_marked(item, key, text)) return found;
  }
  return nullptr;
}

[[noreturn]] void fail_to_follow(const Node& reference, std::string_view hint) {
  reference.fail(fmt::format("the reference '{}' leads nowhere", reference.text()), hint);
}

std::string hint_for_missing(const Node& parent, const std::string& token) {
  std::vector<std::string> keys;
  for (const auto& member : parent.members()) keys.push_back(member.key.text());
  const auto near = closest(token, keys);
  return near ? fmt::format("did you mean '{}'?", *near) : fmt::format("there is no '{}'", token);
}

}  // namespace

const Node* reference_in(const Node& node) {
  const auto* reference = node.find("$ref");
  return reference && reference->is_scalar() ? reference : nullptr;
}

void References::remember(const Node& root) {
  roots_.emplace(root.place().source, root);
  files_.emplace(normal_path(root.place().source->name), root);
}

const Node& References::root_of(const Node& node) {
  const auto& source = node.place().source;
  if (!source) node.fail("a schema that is in no document cannot refer to another");
  if (!roots_.contains(source)) roots_.emplace(source, parse_document(source->name, source->text));
  return roots_.at(source);
}

const std::optional<Target>& References::follow(const Node& reference) {
  auto key = std::pair(reference.place().source, reference.text());
  if (const auto known = targets_.find(key); known != targets_.end()) return known->second;
  return targets_.emplace(std::move(key), locate(reference)).first->second;
}

std::optional<Node> References::resolve(Node node) {
  for (int hops = 0; const auto* reference = reference_in(node); ++hops) {
    if (hops == longest_reference_chain) fail_to_follow(*reference, "it goes round in a circle");
    const auto& target = follow(*reference);
    if (!target) return std::nullopt;
    node = target->node;
  }
  return node;
}

std::optional<Target> References::locate(const Node& reference) {
  const auto& text = reference.text();
  const auto address = text.substr(0, text.find('#'));
  const auto fragment = percent_decode(std::string_view(text).substr(std::min(address.size() + 1, text.size())));
  const Node* root = &root_of(reference);
  if (!address.empty()) {
    const bool is_url = address.starts_with("//") || address.find(':') < address.find('/');
    std::error_code ignored;
    const auto path = std::filesystem::path(reference.place().source->name).parent_path() / percent_decode(address);
    if (!is_url && std::filesystem::is_regular_file(path, ignored)) {
      root = &file_at(normal_path(path));
    } else if (const auto* identified = mapping_marked(*root, "$id", address)) {
      root = identified;
    } else if (is_url) {
      unfetched_.insert(address);
      return std::nullopt;
    } else {
      fail_to_follow(reference, fmt::format("there is no file {}", normal_path(path)));
    }
  }
  if (fragment.empty()) return Target{*root, std::filesystem::path(address).stem().string()};
  if (const auto pointer = Pointer::parse(fragment)) return descend(*root, *pointer, reference);
  if (const auto* anchored = mapping_marked(*root, "$anchor", fragment)) return Target{*anchored, fragment};
  fail_to_follow(reference, "a pointer starts with #/");
}

const Node& References::file_at(const std::string& path) {
  if (!files_.contains(path)) remember(load_document(path));
  return files_.at(path);
}

Target References::descend(const Node& root, const Pointer& pointer, const Node& reference) {
  Node node = root;
  for (const auto& token : pointer.tokens) {
    const Pointer step{{token}};
    // Descriptions that are meant to be bundled put whole sections in other files.
    if (!node.find(step) && reference_in(node)) {
      if (++nesting_ > longest_reference_chain) fail_to_follow(reference, "it goes round in a circle");
      node = resolve(node).value_or(node);
      --nesting_;
    }
    const auto* child = node.find(step);
    if (!child) fail_to_follow(reference, hint_for_missing(node, token));
    node = Node(*child);
  }
  return {node, pointer.tokens.back()};
}

}  // namespace pinproof::openapi
