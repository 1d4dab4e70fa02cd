#include "compat/variants.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <optional>

namespace pinproof::compat {
namespace {

bool is_scalar_type(Type type) { return type != Type::any && type != Type::array && type != Type::object; }

bool is_unconstrained(const Variant& variant) {
  const auto& constraints = *variant.constraints;
  return !variant.values && constraints.format.empty() && constraints.patterns.empty() && constraints.bounds.empty() &&
         constraints.conditions.empty() && !constraints.multiple_of;
}

/// What is compared to tell how alike two variants are.
struct Traits {
  const Variant* variant;
  std::map<std::string, std::string> tags;
  std::uint64_t fingerprint = 0;
};

std::vector<Traits> traits_of(const std::vector<const Variant*>& variants, OutlineReader& reader) {
  std::vector<Traits> all;
  for (const auto* variant : variants) {
    all.push_back({variant, tags_of(*variant, reader)});
    for (const auto& part : variant->constraints->parts) {
      all.back().fingerprint += reader.fingerprints().of_constraints(part.node);
    }
  }
  return all;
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

class VariantMatcher {
 public:
  VariantMatcher(const Outline& before, const Outline& after) {
    for (const auto& variant : before.variants) matches_.removed.push_back(&variant);
    for (const auto& variant : after.variants) matches_.added.push_back(&variant);
  }

  /// Pairs variants of one type that are alone on their sides in having a key.
  void pair_by_unique(std::string (*key_of)(const Variant&)) {
    std::map<std::pair<Type, std::string>, std::array<std::vector<const Variant*>, 2>> sides;
    for (const auto* old : matches_.removed) sides[{old->type, key_of(*old)}][0].push_back(old);
    for (const auto* one : matches_.added) sides[{one->type, key_of(*one)}][1].push_back(one);
    for (const auto& [key, both] : sides) {
      if (!key.second.empty() && both[0].size() == 1 && both[1].size() == 1) pair(both[0][0], both[1][0]);
    }
  }

  void pair_where(const std::function<bool(const Variant&, const Variant&)>& belong_together) {
    for (const auto* old : std::vector(matches_.removed)) {
      const auto found =
          std::ranges::find_if(matches_.added, [&](const Variant* one) { return belong_together(*old, *one); });
      if (found != matches_.added.end()) pair(old, *found);
    }
  }

  void pair_most_alike(Readers& readers) {
    if (matches_.removed.empty() || matches_.added.empty()) return;
    std::multimap<double, std::pair<const Variant*, const Variant*>, std::greater<>> candidates;
    const auto added = traits_of(matches_.added, readers.after);
    std::set<const Variant*> taken;
    for (const auto& old : traits_of(matches_.removed, readers.before)) {
      const auto twin = std::ranges::find_if(added, [&](const Traits& one) {
        return one.fingerprint == old.fingerprint && one.variant->type == old.variant->type &&
               !taken.contains(one.variant);
      });
      if (twin != added.end()) {
        taken.insert(twin->variant);
        pair(old.variant, twin->variant);
        continue;
      }
      for (const auto& one : added) {
        if (const auto score = likeness(old, one)) candidates.emplace(*score, std::pair(old.variant, one.variant));
      }
    }
    for (const auto& [score, both] : candidates) {
      if (taken.contains(both.first) || taken.contains(both.second)) continue;
      taken.insert({both.first, both.second});
      pair(both.first, both.second);
    }
  }

  VariantMatches take() { return std::move(matches_); }

 private:
  void pair(const Variant* before, const Variant* after) {
    matches_.pairs.emplace_back(before, after);
    std::erase(matches_.removed, before);
    std::erase(matches_.added, after);
  }

  VariantMatches matches_;
};

void drop_covered(std::vector<const Variant*>& variants, const Outline& other_side, Carrier carrier) {
  std::erase_if(variants, [&](const Variant* variant) {
    return std::ranges::any_of(other_side.variants, [&](const Variant& wide) {
      const bool same_scalar = wide.type == variant->type && is_scalar_type(wide.type);
      return is_unconstrained(wide) && (same_scalar || has_wider_type(wide, *variant, carrier));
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

std::map<std::string, std::string> tags_of(const Variant& variant, OutlineReader& reader) {
  std::map<std::string, std::string> tags;
  for (const auto& [name, property] : variant.constraints->properties) {
    const auto& variants = reader.read(property.parts).variants;
    if (variants.size() == 1 && variants[0].values && variants[0].values->size() == 1) {
      tags.emplace(name, *variants[0].values->begin());
    }
  }
  return tags;
}

VariantMatches match_variants(const Outline& before, const Outline& after, Carrier carrier, Readers& readers) {
  VariantMatcher matcher(before, after);
  matcher.pair_by_unique([](const Variant& one) { return std::string(name_of(one.type)); });
  matcher.pair_by_unique([](const Variant& one) { return one.name; });
  matcher.pair_most_alike(readers);
  matcher.pair_where([&](const Variant& a, const Variant& b) {
    return has_wider_type(a, b, carrier) || has_wider_type(b, a, carrier);
  });
  auto matches = matcher.take();
  drop_covered(matches.removed, after, carrier);
  drop_covered(matches.added, before, carrier);
  return matches;
}

bool would_be_ambiguous(const Outline& before, const Outline& after, Readers& readers) {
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
