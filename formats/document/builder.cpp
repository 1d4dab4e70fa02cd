#include "formats/document/builder.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "formats/text/text.hpp"

namespace pinproof {
namespace {

bool is_merge_key(const Member& member) { return !member.key.is_quoted() && member.key.text() == "<<"; }

void reject_duplicate_keys(const Node& mapping) {
  for (const auto& member : mapping.members()) {
    const auto* first = mapping.find(member.key.text());
    if (first == &member.value) continue;
    const auto earlier = std::ranges::find(mapping.members(), first, [](const Member& other) { return &other.value; });
    member.key.fail(fmt::format("duplicate key '{}'", member.key.text()),
                    fmt::format("it is already on line {}", earlier->key.place().line));
  }
}

/// A mapping's own keys win over merged ones, and an earlier merged mapping over a later.
Node with_merges_resolved(const Node& mapping) {
  std::vector<Member> members;
  std::set<std::string_view> merged;
  for (const auto& member : mapping.members()) {
    if (!is_merge_key(member)) {
      members.push_back(member);
      continue;
    }
    for (const auto& base : member.value.as_list()) {
      if (!base.is_mapping()) member.key.fail("only mappings can be merged", "write <<: *name or <<: [*one, *two]");
      for (const auto& inherited : base.members()) {
        const auto& key = inherited.key.text();
        if (!mapping.find(key) && merged.insert(key).second) members.push_back(inherited);
      }
    }
  }
  return Node::mapping(std::move(members), mapping.place());
}

Node checked_mapping(std::vector<Member> members, Place place) {
  const bool merges = std::ranges::any_of(members, is_merge_key);
  auto mapping = Node::mapping(std::move(members), std::move(place));
  reject_duplicate_keys(mapping);
  return merges ? with_merges_resolved(mapping) : mapping;
}

}  // namespace

void DocumentBuilder::open(Node::Kind kind, Place place, std::string anchor) {
  check_depth(1, place);
  open_.push_back({.kind = kind, .place = std::move(place), .anchor = std::move(anchor), .extent = {.depth = 1}});
}

void DocumentBuilder::close() {
  auto done = std::move(open_.back());
  open_.pop_back();
  add(done.kind == Node::Kind::sequence ? Node::sequence(std::move(done.items), std::move(done.place))
                                        : checked_mapping(std::move(done.members), std::move(done.place)),
      done.extent, done.anchor);
}

void DocumentBuilder::scalar(std::string text, bool quoted, Place place, const std::string& anchor) {
  // A long text counts as several values, because copying it costs as much.
  constexpr std::size_t bytes_per_value = 100;
  if (open_.empty() && text.empty() && !quoted) return;
  // A key is text even if it is written as `null`.
  if (!quoted && expects_key() && text.size() <= 4) quoted = Node::scalar(text, false, {}).is_null();
  const Extent extent{.values = 1 + (text.size() / bytes_per_value)};
  add(Node::scalar(std::move(text), quoted, std::move(place)), extent, anchor);
}

void DocumentBuilder::alias(const std::string& anchor, const Place& place) {
  const auto found = anchors_.find(anchor);
  if (found == anchors_.end()) {
    if (std::ranges::find(open_, anchor, &Collection::anchor) != open_.end()) {
      throw InputError(place, fmt::format("the alias *{} is inside the value that it stands for", anchor));
    }
    throw InputError(place, fmt::format("no anchor &{} comes before this alias", anchor),
                     "text that starts with * needs quotes");
  }
  const auto& [node, extent] = found->second;
  check_depth(extent.depth, place);
  aliased_values_ += extent.values;
  if (aliased_values_ > max_alias_values) {
    throw InputError(place, fmt::format("aliases expand to more than {} values", max_alias_values));
  }
  // An error about a key is reported at the alias, not at the anchor.
  add(expects_key() && node.is_scalar() ? Node::scalar(node.text(), node.is_quoted(), place) : node, extent, {});
}

bool DocumentBuilder::expects_key() const {
  return !open_.empty() && open_.back().kind == Node::Kind::mapping && !open_.back().key;
}

void DocumentBuilder::check_depth(std::size_t added, const Place& place) const {
  if (open_.size() + added > max_json_depth) {
    throw InputError(place, fmt::format("nested more than {} levels deep", max_json_depth));
  }
}

void DocumentBuilder::add(Node node, Extent extent, const std::string& anchor) {
  if (++values_ > max_written_values) node.fail(fmt::format("the file holds more than {} values", max_written_values));
  if (open_.empty()) {
    documents_.push_back(std::move(node));
    anchors_.clear();
    return;
  }
  if (!anchor.empty()) anchors_.insert_or_assign(anchor, Anchored{node, extent});
  auto& parent = open_.back();
  parent.extent.values += extent.values;
  parent.extent.depth = std::max(parent.extent.depth, extent.depth + 1);
  if (parent.kind == Node::Kind::sequence) {
    parent.items.push_back(std::move(node));
  } else if (parent.key) {
    parent.members.push_back({std::move(*parent.key), std::move(node)});
    parent.key.reset();
  } else if (node.is_scalar()) {
    parent.key = std::move(node);
  } else {
    node.fail("a key must be text", "text that starts with { or [ needs quotes");
  }
}

const Place& PlaceFinder::advance_to(std::size_t offset) {
  auto passed = std::string_view(place_.source->text).substr(offset_, offset - offset_);
  offset_ += passed.size();
  for (auto end = passed.find('\n'); end != std::string_view::npos; end = passed.find('\n')) {
    ++place_.line;
    place_.column = 1;
    passed.remove_prefix(end + 1);
  }
  place_.column += static_cast<int>(count_characters(passed));
  return place_;
}

}  // namespace pinproof
