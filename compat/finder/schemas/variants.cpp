#include "compat/finder/schemas/variants.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <type_traits>

namespace pinproof::compat {
namespace {

bool is_scalar_type(Type type) { return type != Type::any && type != Type::array && type != Type::object; }

bool is_unconstrained(const Variant& variant) {
  const auto& constraints = *variant.constraints;
  return !variant.values && constraints.format.empty() && constraints.patterns.empty() && constraints.bounds.empty() &&
         constraints.conditions.empty() && !constraints.multiple_of;
}

using Tags = std::map<std::string, std::string>;

/// A variant, with what is compared to tell how alike it is to another.
struct Traits {
  const Variant* variant;
  Tags tags;
  bool is_paired = false;
};

std::uint64_t fingerprint_of(const Variant& variant, SchemaFlattener& reader) {
  std::uint64_t sum = 0;
  for (const auto& part : variant.constraints->parts) sum += reader.fingerprints().of_constraints(part.node);
  return sum;
}

/// From 0 to 1. A property counts for more where it is required on both sides or on neither.
double share_of_properties(const Constraints& a, const Constraints& b) {
  double common = 0;
  for (const auto& [name, property] : a.properties) {
    const auto other = b.properties.find(name);
    if (other != b.properties.end()) common += other->second.required == property.required ? 1 : 0.9;
  }
  const auto most = std::max(a.properties.size(), b.properties.size());
  return most == 0 ? 1 : common / static_cast<double>(most);
}

/// Higher is more alike. Nothing if they are different things.
std::optional<double> likeness(const Traits& a, const Traits& b) {
  const auto& one = *a.variant;
  const auto& other = *b.variant;
  if (one.type != other.type) return std::nullopt;
  int same_tags = 0;
  int other_tags = 0;
  for (const auto& [name, value] : a.tags) {
    if (b.tags.contains(name)) ++(b.tags.at(name) == value ? same_tags : other_tags);
  }
  const auto share = share_of_properties(*one.constraints, *other.constraints);
  const bool are_strangers = !one.name.empty() && !other.name.empty() && share < 0.5;
  if (other_tags > 0 || (are_strangers && same_tags == 0)) return std::nullopt;
  return (4 * same_tags) + (2 * share) + (one.values.has_value() == other.values.has_value() ? 1 : 0) +
         (one.constraints->format == other.constraints->format ? 0.5 : 0);
}

/// Each step pairs some of the variants that the steps before it have left.
class VariantMatcher {
 public:
  VariantMatcher(const FlatSchema& before, const FlatSchema& after) {
    for (const auto& variant : before.variants) old_.push_back({&variant});
    for (const auto& variant : after.variants) new_.push_back({&variant});
  }

  VariantMatches match(Carrier carrier, Readers& readers) && {
    pair_by_unique([](const Traits& one) { return name_of(one.variant->type); });
    for (auto& old : old_) old.tags = tags_of(*old.variant, readers.before);
    for (auto& one : new_) one.tags = tags_of(*one.variant, readers.after);
    // Clients see tags and not names, which a generator may deal out anew.
    pair_by_unique([](const Traits& one) { return one.tags; });
    pair_by_unique([](const Traits& one) { return one.variant->name; });
    pair_twins(readers);
    pair_best(likeness);
    pair_best([&](const Traits& a, const Traits& b) {
      const bool nest =
          has_wider_type(*a.variant, *b.variant, carrier) || has_wider_type(*b.variant, *a.variant, carrier);
      return nest ? std::optional(1.0) : std::nullopt;
    });
    for (const auto& old : old_) matches_.removed.push_back(old.variant);
    for (const auto& one : new_) matches_.added.push_back(one.variant);
    return std::move(matches_);
  }

 private:
  /// Past this, what is left is told as removed and added, which errs towards a break.
  static constexpr std::size_t most_scored_pairs = 250'000;

  /// Pairs variants of one type that are alone on their sides in having a key.
  template <typename KeyOf>
  void pair_by_unique(KeyOf key_of) {
    using Key = std::invoke_result_t<KeyOf, const Traits&>;
    std::map<std::pair<Type, Key>, std::array<std::vector<Traits*>, 2>> sides;
    for (auto& old : old_) sides[{old.variant->type, key_of(old)}][0].push_back(&old);
    for (auto& one : new_) sides[{one.variant->type, key_of(one)}][1].push_back(&one);
    for (const auto& [key, both] : sides) {
      if (!key.second.empty() && both[0].size() == 1 && both[1].size() == 1) pair(*both[0][0], *both[1][0]);
    }
    drop_paired();
  }

  void pair_twins(Readers& readers) {
    std::multimap<std::pair<Type, std::uint64_t>, Traits*> waiting;
    for (auto& one : new_)
      waiting.emplace(std::pair(one.variant->type, fingerprint_of(*one.variant, readers.after)), &one);
    for (auto& old : old_) {
      const std::pair key(old.variant->type, fingerprint_of(*old.variant, readers.before));
      const auto twin = waiting.lower_bound(key);
      if (twin == waiting.end() || twin->first != key) continue;
      pair(old, *twin->second);
      waiting.erase(twin);
    }
    drop_paired();
  }

  /// Pairs those with the highest score first, and none that have no score.
  void pair_best(const std::function<std::optional<double>(const Traits&, const Traits&)>& score_of) {
    if (old_.size() * new_.size() > most_scored_pairs) return;
    std::multimap<double, std::pair<Traits*, Traits*>, std::greater<>> candidates;
    for (auto& old : old_) {
      for (auto& one : new_) {
        if (const auto score = score_of(old, one)) candidates.emplace(*score, std::pair(&old, &one));
      }
    }
    for (const auto& [score, both] : candidates) {
      if (!both.first->is_paired && !both.second->is_paired) pair(*both.first, *both.second);
    }
    drop_paired();
  }

  void pair(Traits& old, Traits& one) {
    matches_.pairs.emplace_back(old.variant, one.variant);
    old.is_paired = one.is_paired = true;
  }

  void drop_paired() {
    for (auto* side : {&old_, &new_}) std::erase_if(*side, [](const Traits& one) { return one.is_paired; });
  }

  std::vector<Traits> old_;
  std::vector<Traits> new_;
  VariantMatches matches_;
};

void drop_covered(std::vector<const Variant*>& variants, const FlatSchema& other_side, Carrier carrier) {
  std::map<Type, const Variant*> unconstrained;
  for (const auto& variant : other_side.variants) {
    if (is_unconstrained(variant)) unconstrained.emplace(variant.type, &variant);
  }
  std::erase_if(variants, [&](const Variant* variant) {
    return std::ranges::any_of(unconstrained, [&](const auto& entry) {
      const auto& wide = *entry.second;
      return (wide.type == variant->type && is_scalar_type(wide.type)) || has_wider_type(wide, *variant, carrier);
    });
  });
}

}  // namespace

bool has_wider_type(const Variant& wide, const Variant& narrow, Carrier carrier) {
  if (wide.type == narrow.type) return false;
  if (wide.type == Type::any || (wide.type == Type::number && narrow.type == Type::integer)) return true;
  const bool travels_as_text =
      carrier == Carrier::document || (carrier == Carrier::text && is_scalar_type(narrow.type));
  return wide.type == Type::string && narrow.type != Type::any && travels_as_text && is_unconstrained(wide);
}

std::map<std::string, std::string> tags_of(const Variant& variant, SchemaFlattener& reader) {
  std::map<std::string, std::string> tags;
  for (const auto& [name, property] : variant.constraints->properties) {
    const auto& variants = reader.read(property.parts).variants;
    if (variants.size() == 1 && variants[0].values && variants[0].values->size() == 1) {
      tags.emplace(name, *variants[0].values->begin());
    }
  }
  return tags;
}

VariantMatches match_variants(const FlatSchema& before, const FlatSchema& after, Carrier carrier, Readers& readers) {
  auto matches = VariantMatcher(before, after).match(carrier, readers);
  drop_covered(matches.removed, after, carrier);
  drop_covered(matches.added, before, carrier);
  return matches;
}

bool would_be_ambiguous(const FlatSchema& before, const FlatSchema& after, Readers& readers) {
  if (before.variants.size() != 1 || before.variants[0].type != Type::object || !after.is_exclusive) return false;
  const auto& had = before.variants[0].constraints->properties;
  const auto old_tags = tags_of(before.variants[0], readers.before);
  const auto takes_old_values = [&](const Variant& variant) {
    if (variant.type != Type::object || variant.constraints->is_closed) return false;
    for (const auto& [name, value] : tags_of(variant, readers.after)) {
      if (old_tags.contains(name) && old_tags.at(name) != value) return false;
    }
    return std::ranges::all_of(variant.constraints->properties,
                               [&](const auto& entry) { return !entry.second.required || had.contains(entry.first); });
  };
  return std::ranges::count_if(after.variants, takes_old_values) > 1;
}

}  // namespace pinproof::compat
