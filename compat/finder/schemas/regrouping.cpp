#include "compat/finder/schemas/regrouping.hpp"

#include <algorithm>
#include <iterator>

#include "compat/finder/schemas/trial.hpp"

namespace pinproof::compat {
namespace {

// Beyond these limits the variants stay paired one to one, which may report a break but never hides one.
constexpr std::size_t max_regrouped_pairs = 2'500;
constexpr std::size_t max_split_values = 100;
constexpr int max_regrouping_depth = 3;

/// Whether a discriminator picks a variant by a value that the variant's own constraints do not show.
bool selects_by_name(const FlatSchema& schema, SchemaFlattener& flattener) {
  return !schema.discriminator.empty() && std::ranges::any_of(schema.variants, [&](const Variant& variant) {
    return !listed_values_of(variant, flattener).contains(schema.discriminator_property);
  });
}

class Regrouping {
 public:
  Regrouping(VariantMatches& matches, const FlatSchema& before, const FlatSchema& after, Flatteners& flatteners,
             Step& step)
      : is_request_(step.context.side == Side::request),
        matches_(matches),
        sent_(is_request_ ? before : after),
        accepted_(is_request_ ? after : before),
        flatteners_(flatteners),
        step_(step) {}

  bool run() {
    const auto is_regrouped_pair = [&](const auto& pair) {
      const auto [sent, partner] = is_request_ ? pair : std::pair(pair.second, pair.first);
      return may_be_regrouped(*pair.first, *pair.second) && !fits(*sent, *sent->constraints, *partner, false) &&
             is_accepted(*sent);
    };
    // Trials read `matches_`, so it changes only at the end.
    auto pairs = matches_.pairs;
    auto unmatched = is_request_ ? matches_.removed : matches_.added;
    const auto count = std::erase_if(pairs, is_regrouped_pair) +
                       std::erase_if(unmatched, [&](const Variant* sent) { return is_accepted(*sent); });
    matches_.pairs = std::move(pairs);
    (is_request_ ? matches_.removed : matches_.added) = std::move(unmatched);
    return count > 0;
  }

 private:
  SchemaFlattener& sender() const { return is_request_ ? flatteners_.before : flatteners_.after; }

  bool has_new_count(Type type) const {
    return std::ranges::count(sent_.variants, type, &Variant::type) !=
           std::ranges::count(accepted_.variants, type, &Variant::type);
  }

  bool are_identical(const Variant& before, const Variant& after) const {
    return fingerprint_of(before, flatteners_.before) == fingerprint_of(after, flatteners_.after);
  }

  bool list_same_values(const Variant& before, const Variant& after) const {
    return listed_values_of(before, flatteners_.before) == listed_values_of(after, flatteners_.after);
  }

  /// If no variant came or went and no listed value moved, the variant was only edited.
  bool may_be_regrouped(const Variant& before, const Variant& after) const {
    if (before.type != after.type || are_identical(before, after)) return false;
    return has_new_count(before.type) || (accepted_.variants.size() > 1 && !list_same_values(before, after));
  }

  /// Whether the variant describes an object of its own, and the same object in both documents.
  bool is_kept(const Variant& accepted) const {
    const auto same_object = [&](const auto& pair) {
      const auto& [before, after] = pair;
      return (is_request_ ? after : before) == &accepted && list_same_values(*before, *after) &&
             (are_identical(*before, *after) || (!before->name.empty() && before->name == after->name)) &&
             std::ranges::equal(before->constraints->properties, after->constraints->properties,
                                [](const auto& a, const auto& b) { return a.first == b.first; });
    };
    return !accepted.constraints->properties.empty() && std::ranges::any_of(matches_.pairs, same_object);
  }

  /// Whether one variant allows all values of `sent`, or one does for each listed value of some property.
  bool is_accepted(const Variant& sent) {
    std::vector<const Variant*> candidates;
    for (const auto& accepted : accepted_.variants) {
      // A named variant is a type in clients, even if its values happen to fit another variant.
      if (accepted.type == sent.type && (sent.name.empty() || !is_kept(accepted))) candidates.push_back(&accepted);
    }
    const auto fits_any = [&](const Constraints& limited) {
      return std::ranges::any_of(candidates, [&](const Variant* one) { return fits(sent, limited, *one, true); });
    };
    if (fits_any(*sent.constraints)) return true;
    if (candidates.size() < 2) return false;
    for (const auto& [name, values] : listed_values_of(sent, sender())) {
      const auto& property = name;
      const auto is_value_accepted = [&](const std::string& value) {
        auto constraints = *sent.constraints;
        auto& parts = constraints.properties.at(property).parts;
        parts.push_back({parse_document("", "{\"const\": " + value + "}"), parts[0].label});
        return fits_any(constraints);
      };
      if (values.size() > 1 && values.size() <= max_split_values && std::ranges::all_of(values, is_value_accepted)) {
        return true;
      }
    }
    return false;
  }

  /// Whether a variant that the split produced describes the property.
  bool has_moved_in_split(const std::string& property, const Variant& before) const {
    const auto describes = [&](const Variant* variant) { return variant->constraints->properties.contains(property); };
    const auto is_own_pair = [&](const auto& pair) { return pair.first == &before && describes(pair.second); };
    const auto is_unpaired = [&](const Variant& variant) {
      return describes(&variant) &&
             std::ranges::none_of(matches_.pairs, [&](const auto& pair) { return pair.second == &variant; });
    };
    return std::ranges::any_of((is_request_ ? accepted_ : sent_).variants, is_unpaired) ||
           std::ranges::any_of(matches_.pairs, is_own_pair);
  }

  /// `limited` replaces the constraints of `sent`. With `as_regrouped`, an optional property may have moved to another
  /// variant.
  bool fits(const Variant& sent, const Constraints& limited, const Variant& accepted, bool as_regrouped) {
    auto part = sent;
    part.constraints = &limited;
    const auto& written = is_request_ ? sent : accepted;
    auto before = is_request_ ? part : accepted;
    const auto& after = is_request_ ? accepted : part;
    auto constraints = *before.constraints;
    const auto& now = *after.constraints;
    if (as_regrouped && !(is_request_ && (now.is_closed || !now.extra_properties.empty()))) {
      std::erase_if(constraints.properties, [&](const auto& entry) {
        return !entry.second.required && !now.properties.contains(entry.first) &&
               has_moved_in_split(entry.first, written);
      });
    }
    before.constraints = &constraints;
    auto unchanged = try_variants(before, after, step_.context, flatteners_);
    if (unchanged && as_regrouped) std::ranges::move(*unchanged, std::back_inserter(step_.schemas));
    return unchanged.has_value();
  }

  bool is_request_;
  VariantMatches& matches_;
  const FlatSchema& sent_;
  const FlatSchema& accepted_;
  Flatteners& flatteners_;
  Step& step_;
};

}  // namespace

bool remove_regrouped(VariantMatches& matches, const FlatSchema& before, const FlatSchema& after,
                      Flatteners& flatteners, Step& step) {
  const auto pairs = before.variants.size() * after.variants.size();
  if (pairs < 2 || pairs > max_regrouped_pairs || flatteners.regrouping_depth == max_regrouping_depth) return false;
  const bool is_request = step.context.side == Side::request;
  if (selects_by_name(is_request ? after : before, is_request ? flatteners.after : flatteners.before)) return false;
  ++flatteners.regrouping_depth;
  const bool found = Regrouping(matches, before, after, flatteners, step).run();
  --flatteners.regrouping_depth;
  return found;
}

void pair_merged_responses(VariantMatches& matches, const FlatSchema& after, Flatteners& flatteners) {
  if (matches.removed.size() * after.variants.size() > max_regrouped_pairs) return;
  const auto has_successor = [&](const Variant* removed) {
    const auto tags = tags_of(*removed, flatteners.before);
    const auto successor = std::ranges::find_if(after.variants, [&](const Variant& variant) {
      const auto listed = listed_values_of(variant, flatteners.after);
      const auto allows = [&](const auto& tag) {
        return listed.contains(tag.first) && listed.at(tag.first).contains(tag.second);
      };
      const auto has_others = [&](const auto& tag) { return listed.at(tag.first).size() > 1; };
      return std::ranges::all_of(tags, allows) && std::ranges::any_of(tags, has_others);
    });
    if (successor == after.variants.end()) return false;
    // Otherwise the pair would only report the values of the other merged variants as new.
    for (const auto& [name, property] : removed->constraints->properties) {
      if (successor->constraints->properties.contains(name) || flatteners.before.read(property.parts).write_only)
        continue;
      matches.pairs.emplace_back(removed, &*successor);
      return true;
    }
    return false;
  };
  std::erase_if(matches.removed, has_successor);
}

}  // namespace pinproof::compat
