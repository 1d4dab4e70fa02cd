#include <algorithm>

#include <fmt/core.h>

#include "compat/finder/schemas/schema_step.hpp"

namespace pinproof::compat {
namespace {

class ObjectComparison {
 public:
  ObjectComparison(const Constraints& before, const Constraints& after, Readers& readers, Step& step)
      : before_(before), after_(after), readers_(readers), step_(step) {}

  void run() {
    compare_properties();
    compare_extra_properties();
    if (is_request()) compare_mix_ins();
  }

 private:
  bool is_request() const { return step_.context.side == Side::request; }

  /// Null if there is no such property, or if it does not travel in this direction.
  const Property* travelling(const Constraints& object, const std::string& name, SchemaFlattener& reader) const {
    const auto found = object.properties.find(name);
    if (found == object.properties.end()) return nullptr;
    const auto& outline = reader.read(found->second.parts);
    return (is_request() ? outline.read_only : outline.write_only) ? nullptr : &found->second;
  }

  void found(const Property& property, std::string_view kind, std::string detail,
             const openapi::DeprecationNotice& notice = {}) {
    step_.differences.push_back(
        {rule_on(step_.context.side, kind), property.label, std::move(detail), property.place, notice});
  }

  void compare_properties() {
    for (const auto& [name, property] : before_.properties) {
      if (!travelling(before_, name, readers_.before)) continue;
      if (const auto* after = travelling(after_, name, readers_.after)) {
        compare_property(name, property, *after);
      } else if (property.parts.empty() && !after_.properties.contains(name)) {
        found(property, "property-made-optional", "is now optional");
      } else {
        const auto* hidden = is_request() ? "is now read-only" : "is now write-only";
        found(property, property.required ? "required-property-removed" : "optional-property-removed",
              after_.properties.contains(name) ? hidden : "is gone", readers_.before.read(property.parts).notice);
      }
    }
    for (const auto& [name, property] : after_.properties) {
      if (travelling(before_, name, readers_.before) || !travelling(after_, name, readers_.after)) continue;
      if (is_request() && is_only_named(property)) {
        found(property, "required-name-added", "is now required, but is not among the properties");
      } else {
        found(property, property.required ? "required-property-added" : "optional-property-added", "is new");
      }
    }
  }

  /// Whether `required` names it in an object that describes its other properties, as after a misspelling.
  bool is_only_named(const Property& property) const {
    return property.parts.empty() && !step_.context.is_conditional && after_.extra_properties.empty() &&
           std::ranges::any_of(after_.properties, [](const auto& entry) { return !entry.second.parts.empty(); });
  }

  void compare_property(const std::string& name, const Property& before, const Property& after) {
    if (after.required && !before.required) found(after, "property-made-required", "is now required");
    if (before.required && !after.required) found(after, "property-made-optional", "is now optional");
    step_.schemas.push_back({before.parts, after.parts, after.label, step_.context.inside(name)});
  }

  void compare_extra_properties() {
    const auto& place = (after_.parts.empty() ? before_ : after_).parts[0].node.place();
    if (after_.is_closed && !before_.is_closed) {
      step_.found("extra-properties-narrowed", "no longer allows other properties", place);
    } else if (before_.is_closed && !after_.is_closed) {
      step_.found("extra-properties-widened", "now allows other properties", place);
    } else if (!after_.is_closed && !(before_.extra_properties.empty() && after_.extra_properties.empty())) {
      step_.schemas.push_back(
          {before_.extra_properties, after_.extra_properties, step_.subject + ".*", step_.context.inside("*")});
    }
  }

  /// Only where all the old members are untouched: moving properties from one member to another changes nothing.
  void compare_mix_ins() {
    if (after_.parts.size() <= before_.parts.size() || std::ranges::count(before_.parts, true, &Part::mixed_in) == 0) {
      return;
    }
    std::multimap<std::uint64_t, const Part*> added;
    for (const auto& part : after_.parts) added.emplace(readers_.after.fingerprints().of_constraints(part.node), &part);
    for (const auto& part : before_.parts) {
      const auto fingerprint = readers_.before.fingerprints().of_constraints(part.node);
      const auto kept = added.lower_bound(fingerprint);
      if (kept == added.end() || kept->first != fingerprint) return;
      added.erase(kept);
    }
    for (const auto& [fingerprint, part] : added) {
      const auto* properties = part->node.find("properties");
      const auto is_sent = [&](const Member& member) { return travelling(after_, member.key.text(), readers_.after); };
      if (!part->mixed_in || !properties || std::ranges::none_of(properties->members(), is_sent)) continue;
      step_.found("all-of-added", "must also meet another member of allOf", part->node.place());
    }
  }

  const Constraints& before_;
  const Constraints& after_;
  Readers& readers_;
  Step& step_;
};

void compare_items(const Constraints& before, const Constraints& after, Step& step) {
  const auto at = [](const Constraints& array, std::size_t index) -> const Parts& {
    return index < array.leading_items.size() ? array.leading_items[index] : array.items;
  };
  const auto leading = std::max(before.leading_items.size(), after.leading_items.size());
  for (std::size_t index = 0; index < leading; ++index) {
    step.schemas.push_back(
        {at(before, index), at(after, index), fmt::format("{}[{}]", step.subject, index), step.context.inside()});
  }
  step.schemas.push_back({before.items, after.items, step.subject + "[]", step.context.inside()});
}

}  // namespace

void compare_structure(const Variant& before, const Variant& after, Readers& readers, Step& step) {
  if (before.type != after.type) return;
  if (after.type == Type::array) compare_items(*before.constraints, *after.constraints, step);
  // Properties under another type are a slip, but changes to them are meant.
  const auto has_stray_properties = [](const Constraints& one) {
    return !one.properties.empty() && !one.types.contains(Type::object);
  };
  if (after.type == Type::object ||
      (has_stray_properties(*before.constraints) && has_stray_properties(*after.constraints))) {
    ObjectComparison(*before.constraints, *after.constraints, readers, step).run();
  }
}

}  // namespace pinproof::compat
