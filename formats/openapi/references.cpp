#include "formats/openapi/references.hpp"

#include <filesystem>
#include <vector>

#include <fmt/core.h>

#include "formats/http/url.hpp"
#include "formats/text/text.hpp"

namespace pinproof::openapi {
namespace {

constexpr int longest_reference_chain = 64;

std::string normal_path(const std::filesystem::path& path) { return path.lexically_normal().string(); }

/// Of mappings with the same `$id` or `$anchor`, the first is kept.
void gather_names(const Node& node, std::map<std::string, Node>& named) {
  if (const auto* id = node.find("$id")) named.emplace(id->text(), node);
  if (const auto* anchor = node.find("$anchor")) named.emplace("#" + anchor->text(), node);
  for (const auto& member : node.members()) gather_names(member.value, named);
  for (const auto& item : node.items()) gather_names(item, named);
}

[[noreturn]] void fail_to_follow(const Node& reference, std::string_view hint) {
  reference.fail(fmt::format("the reference '{}' leads nowhere", reference.text()), hint);
}

void refuse_endless_chain(const Node& reference, int hops) {
  if (hops < longest_reference_chain) return;
  fail_to_follow(reference,
                 fmt::format("it goes round in a circle, or through more than {} references", longest_reference_chain));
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

const std::optional<Target>& References::follow(const Node& reference) { return follow(reference, 0); }

std::optional<Node> References::resolve(Node node) { return resolve(std::move(node), 0); }

const std::optional<Target>& References::follow(const Node& reference, int hops) {
  refuse_endless_chain(reference, hops);
  auto key = std::pair(reference.place().source, reference.text());
  if (const auto known = targets_.find(key); known != targets_.end()) return known->second;
  return targets_.emplace(std::move(key), locate(reference, hops)).first->second;
}

std::optional<Node> References::resolve(Node node, int hops) {
  for (; const auto* reference = reference_in(node); ++hops) {
    const auto& target = follow(*reference, hops);
    if (!target) return std::nullopt;
    node = target->node;
  }
  return node;
}

std::optional<Target> References::locate(const Node& reference, int hops) {
  const auto [address, fragment] = split_fragment(reference.text());
  const Node* root = &root_of(reference);
  if (!address.empty()) {
    const bool is_url = address.starts_with("//") || names_a_scheme(address);
    std::error_code ignored;
    const auto path = std::filesystem::path(reference.place().source->name).parent_path() / percent_decode(address);
    if (!is_url && std::filesystem::is_regular_file(path, ignored)) {
      root = &file_at(normal_path(path));
    } else if (const auto* identified = named_within(*root, address)) {
      root = identified;
    } else if (is_url) {
      unfetched_.insert(address);
      return std::nullopt;
    } else {
      fail_to_follow(reference, fmt::format("there is no file {}", normal_path(path)));
    }
  }
  if (fragment.empty()) return Target{*root, std::filesystem::path(address).stem().string()};
  if (const auto pointer = Pointer::parse(fragment)) return descend(*root, *pointer, reference, hops);
  if (const auto* anchored = named_within(*root, "#" + fragment)) return Target{*anchored, fragment};
  fail_to_follow(reference, "a pointer starts with #/");
}

const Node& References::file_at(const std::string& path) {
  if (!files_.contains(path)) remember(load_document(path));
  return files_.at(path);
}

const Node* References::named_within(const Node& root, const std::string& name) {
  const auto [named, is_new] = names_.try_emplace(root.identity());
  if (is_new) gather_names(root, named->second);
  const auto found = named->second.find(name);
  return found == named->second.end() ? nullptr : &found->second;
}

Target References::descend(const Node& root, const Pointer& pointer, const Node& reference, int hops) {
  Node node = root;
  for (const auto& token : pointer.tokens) {
    const Pointer step{{token}};
    // Descriptions that are meant to be bundled put whole sections in other files.
    if (!node.find(step)) node = resolve(node, hops + 1).value_or(node);
    const auto* child = node.find(step);
    if (!child) fail_to_follow(reference, hint_for_missing(node, token));
    node = Node(*child);
  }
  return {node, pointer.tokens.back()};
}

}  // namespace pinproof::openapi
