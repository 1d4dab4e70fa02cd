#include "compat/finder/schemas/flat_schema.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "formats/text/text.hpp"

namespace pinproof::compat {

using openapi::is_true_at;
using openapi::text_at;

/// Schemas that hold together, and the oneOf and anyOf among them that are still open.
struct SchemaFlattener::Conjunction {
  Parts parts;
  /// Each node is the list of a oneOf or an anyOf.
  Parts choices;
  std::string name;
  Place place;
  std::set<std::string> remote_references;

  bool has(const Node& node) const {
    return std::ranges::any_of(parts, [&](const Part& part) { return part.node.identity() == node.identity(); });
  }
};

namespace {

constexpr int deepest_combination = 200;
/// Several choices in one schema multiply.
constexpr std::size_t most_crossed_variants = 256;
constexpr std::size_t most_variants = 20'000;
/// Of all the schemas and properties that reading one description brings together. Combinations can grow exponentially.
constexpr std::size_t most_pieces = 2'000'000;

bool has_constraints(const Node& schema) {
  return std::ranges::any_of(schema.members(), [](const Member& member) { return is_constraint(member.key.text()); });
}

bool any_part_says(const Parts& parts, std::string_view keyword) {
  return std::ranges::any_of(parts, [&](const Part& part) { return is_true_at(part.node, keyword); });
}

void read_annotations(const Parts& parts, FlatSchema& outline) {
  outline.read_only = any_part_says(parts, "readOnly");
  outline.write_only = any_part_says(parts, "writeOnly");
  for (const auto& part : parts) {
    if (!outline.notice.deprecated) outline.notice = openapi::DeprecationNotice::of(part.node);
    const auto* value = part.node.find("default");
    if (value && !value->is_null() && !outline.default_value) outline.default_value = canonical_text(*value);
  }
}

std::optional<std::set<std::string>> values_of_type(const Constraints& constraints, Type type) {
  if (!constraints.values) return std::nullopt;
  const bool is_only_type = constraints.types.size() - constraints.types.count(Type::null) == 1;
  std::set<std::string> texts;
  for (const auto& [text, its_type] : *constraints.values) {
    const bool fits = is_only_type || its_type == type || (its_type == Type::integer && type == Type::number);
    if (fits && its_type != Type::null) texts.insert(text);
  }
  return texts;
}

/// A schema that is only this choice.
Parts choice_alone(const Part& choice) {
  const auto& place = choice.node.place();
  return {{Node::mapping({{Node::scalar("anyOf", true, place), choice.node}}, place), choice.label}};
}

}  // namespace

bool FlatSchema::has_variant_of(Type type) const { return std::ranges::count(variants, type, &Variant::type) > 0; }

const FlatSchema& SchemaFlattener::read(const Parts& written) {
  Conjunction all;
  Parts parts;
  Identities key;
  for (const auto& part : written) {
    parts.push_back(behind_references(part, all.name));
    key.push_back(parts.back().node.identity());
  }
  if (const auto known = outlines_.find(key); known != outlines_.end()) return known->second;

  FlatSchema outline;
  if (!parts.empty()) outline = {.label = parts[0].label, .place = parts[0].node.place()};
  all.place = outline.place;
  for (const auto& part : parts) absorb(all, part, 0);
  read_discriminator(all, outline);
  outline.is_exclusive = outline.discriminator.empty() &&
                         std::ranges::any_of(all.parts, [](const Part& part) { return part.node.find("oneOf"); });

  std::vector<Conjunction> leaves;
  spread(all, leaves, 0);
  // Where null is the only alternative to one schema, that schema's annotations are the whole's.
  const Conjunction* annotated = &all;
  VariantIndexes indexes;
  for (const auto& leaf : leaves) {
    const bool had_none = outline.variants.empty();
    add_variants(leaf, indexes, outline);
    if (had_none && !outline.variants.empty()) annotated = &leaf;
  }
  read_annotations(outline.variants.size() == 1 && leaves.size() <= 2 ? annotated->parts : all.parts, outline);
  return outlines_.emplace(std::move(key), std::move(outline)).first->second;
}

Part SchemaFlattener::behind_references(Part part, std::string& name) {
  for (int hops = 0; hops < deepest_combination && part.node.members().size() == 1; ++hops) {
    const auto* reference = reference_in(part.node);
    if (!reference || !references_.follow(*reference)) break;
    const auto& target = *references_.follow(*reference);
    part = {target.node, target.name};
    name = target.name;
  }
  return part;
}

void SchemaFlattener::absorb(Conjunction& all, const Part& part, int depth) {
  if (all.has(part.node)) return;
  if (depth > deepest_combination) {
    part.node.fail(fmt::format("schemas are combined more than {} deep", deepest_combination));
  }
  all.parts.push_back(part);
  kept_.try_emplace(part.node.identity(), part.node);
  if (const auto* reference = reference_in(part.node)) {
    if (const auto& target = references_.follow(*reference)) {
      if (all.name.empty() && !part.mixed_in) all.name = target->name;
      absorb(all, {target->node, target->name, part.mixed_in}, depth + 1);
    } else {
      all.remote_references.insert(reference->text());
    }
  }
  if (const auto* members = part.node.find("allOf")) {
    // An allOf of one is only a way to put a description beside a `$ref`.
    const bool mixes = part.mixed_in || members->items().size() > 1 || part.node.find("properties");
    for (const auto& member : members->items()) absorb(all, {member, part.label, mixes}, depth + 1);
  }
  for (const char* keyword : {"oneOf", "anyOf"}) {
    const auto* choice = part.node.find(keyword);
    if (choice && !choice->items().empty()) all.choices.push_back({*choice, part.label});
  }
}

/// A subtype that extends the schema which lists it has made that schema's choice already.
bool SchemaFlattener::is_decided(const Conjunction& all, const Node& choice) {
  return std::ranges::any_of(choice.items(), [&](const Node& option) {
    const auto* reference = reference_in(option);
    if (!reference || !references_.follow(*reference)) return false;
    const auto& target = references_.follow(*reference)->node;
    return all.has(target) && target.find("allOf");
  });
}

void SchemaFlattener::spread(Conjunction all, std::vector<Conjunction>& leaves, int depth) {
  spend(all.parts.size(), all.place);
  std::erase_if(all.choices, [&](const Part& choice) { return is_decided(all, choice.node); });
  std::size_t crossed = 1;
  for (const auto& choice : all.choices) crossed = std::min(crossed * choice.node.items().size(), most_variants);
  if (all.choices.empty() || (all.choices.size() > 1 && crossed > most_crossed_variants)) {
    if (leaves.size() == most_variants) {
      throw InputError(all.place, fmt::format("this has more than {} variants", most_variants));
    }
    leaves.push_back(std::move(all));
    return;
  }
  const auto choice = all.choices.back();
  all.choices.pop_back();
  for (const auto& option : choice.node.items()) {
    auto narrower = all;
    narrower.name.clear();
    narrower.place = option.place();
    absorb(narrower, {option, choice.label}, depth + 1);
    spread(std::move(narrower), leaves, depth + 1);
  }
}

void SchemaFlattener::add_variants(const Conjunction& leaf, VariantIndexes& indexes, FlatSchema& outline) {
  if (std::ranges::any_of(leaf.parts, [](const Part& part) { return part.node.text() == "false"; })) return;
  const auto& constraints = constraints_of(leaf.parts);
  outline.nullable = outline.nullable || constraints.types.contains(Type::null) ||
                     any_part_says(leaf.parts, "nullable") || any_part_says(leaf.parts, "x-nullable");
  outline.remote_references.insert(leaf.remote_references.begin(), leaf.remote_references.end());
  for (const auto& choice : leaf.choices) outline.unspread.push_back(choice_alone(choice));
  for (const auto type : constraints.types) {
    auto values = values_of_type(constraints, type);
    if (type == Type::null || (values && values->empty())) continue;
    // A oneOf of constants is an enum with a description for each value, so constants of one type are one variant.
    const auto [entry, is_new] = indexes.try_emplace({type, values ? nullptr : &constraints}, outline.variants.size());
    if (is_new) {
      outline.variants.push_back({type, &constraints, std::move(values), leaf.name, leaf.place});
    } else if (auto& merged = outline.variants[entry->second].values; merged && values) {
      merged->merge(*values);
    }
  }
}

const Constraints& SchemaFlattener::constraints_of(const Parts& parts) {
  Parts telling;
  Identities key;
  for (const auto& part : parts) {
    if (!has_constraints(part.node)) continue;
    telling.push_back(part);
    key.push_back(part.node.identity());
  }
  if (const auto known = constraints_.find(key); known != constraints_.end()) return known->second;
  auto constraints = read_constraints(std::move(telling), fingerprints_);
  if (!parts.empty()) spend(constraints.properties.size(), parts[0].node.place());
  return constraints_.emplace(std::move(key), std::move(constraints)).first->second;
}

void SchemaFlattener::spend(std::size_t pieces, const Place& place) {
  pieces_spent_ += pieces;
  if (pieces_spent_ > most_pieces) throw InputError(place, "the schemas combine in too many ways to compare");
}

void SchemaFlattener::read_discriminator(const Conjunction& all, FlatSchema& outline) {
  const auto owner = std::ranges::find_if(
      all.parts, [](const Part& part) { return !part.mixed_in && part.node.find("discriminator"); });
  if (owner == all.parts.end()) return;
  const auto& discriminator = owner->node.require("discriminator");
  outline.discriminator = discriminator.is_scalar() ? discriminator.text() : text_at(discriminator, "propertyName");
  if (all.choices.empty()) {
    outline.subtypes = subtypes_of(*owner);
  } else if (const auto* mapping = discriminator.find("mapping")) {
    std::vector<std::string> values;
    for (const auto& member : mapping->members()) values.push_back(member.key.text());
    std::ranges::sort(values);
    outline.discriminator += fmt::format(" ({})", join(values, ", "));
  }
}

/// The named schemas that extend `base`, each under its own name unless the mapping gives it another.
std::map<std::string, Parts> SchemaFlattener::subtypes_of(const Part& base) {
  const auto& root = references_.root_of(base.node);
  const auto* named =
      root.find("definitions") ? root.find("definitions") : root.find(Pointer{{"components", "schemas"}});
  std::map<std::string, Parts> subtypes;
  std::set<const void*> mapped;
  const auto* mapping = base.node.find(Pointer{{"discriminator", "mapping"}});
  for (const auto& [value, target] : mapping ? mapping->members() : std::span<const Member>()) {
    const auto* by_name = named ? named->find(target.text()) : nullptr;
    const auto found = by_name ? ReferenceTarget{*by_name, target.text()} : references_.follow(target);
    if (!found) continue;
    subtypes[value.text()] = {{found->node, found->name}};
    mapped.insert(found->node.identity());
  }
  if (!named) return subtypes;
  const auto& heirs = heirs_among(*named);
  if (const auto found = heirs.find(base.node.identity()); found != heirs.end()) {
    for (const auto* heir : found->second) {
      const auto& [name, schema] = *heir;
      if (!mapped.contains(schema.identity())) subtypes.try_emplace(name.text(), Parts{{schema, name.text()}});
    }
  }
  return subtypes;
}

const SchemaFlattener::Heirs& SchemaFlattener::heirs_among(const Node& named) {
  const auto [entry, is_new] = heirs_.try_emplace(named.identity());
  if (!is_new) return entry->second;
  for (const auto& member : named.members()) {
    if (!member.value.find("allOf")) continue;
    Conjunction all;
    absorb(all, {member.value, member.key.text()}, 0);
    spend(all.parts.size(), member.key.place());
    for (const auto& part : std::span(all.parts).subspan(1)) entry->second[part.node.identity()].push_back(&member);
  }
  return entry->second;
}

}  // namespace pinproof::compat
