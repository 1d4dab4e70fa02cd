#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "contract/contract.hpp"
#include "formats/json/json.hpp"

namespace pinproof::harness {

class TargetInfo;

/// One member of a set that a scenario is expanded over.
struct Item {
  /// What `{variable}` stands for, and what `{variable.field}` does.
  std::string value;
  std::vector<Field> fields;
  /// What ids and subjects call it. It must not depend on the day or on the target's data. May be empty.
  std::string label;
  /// Binding the item makes these the route and the version that are in view.
  const Endpoint* endpoint = nullptr;
  std::optional<Version> version;
  /// Where the contract declares it.
  Place place;
  /// Why it cannot be tried, if it cannot.
  std::string obstacle;
};

/// The name under which a scope holds the newest example as the case sends it. No placeholder can have this name.
constexpr auto written_example = "written example";

/// What the placeholders of a scenario stand for at one point of it.
class Scope {
 public:
  explicit Scope(const TargetInfo& info) : info_(&info) {}

  const TargetInfo& info() const { return *info_; }
  /// The route in view, else the first probe. Null if there is none.
  const Endpoint* endpoint() const;
  const Endpoint* bound_endpoint() const { return endpoint_; }
  const std::optional<Version>& version() const { return version_; }

  Scope with(const std::string& variable, const Item& item) const;
  void set(const std::string& name, SharedJson value);

  /// Null if nothing has been set under that name.
  SharedJson value(std::string_view name) const;
  std::optional<std::string> look_up(std::string_view name) const;
  std::string fill(std::string_view text) const;
  /// Fills every string. One that is a lone placeholder takes the value with its type.
  Json fill_json(const Json& value) const;

  /// The placeholders that need no `for_each`.
  static const std::vector<std::string>& globals();

 private:
  const TargetInfo* info_;
  const Endpoint* endpoint_ = nullptr;
  std::optional<Version> version_;
  std::map<std::string, SharedJson, std::less<>> values_;
};

/// A named set. It may depend on the route and the version in view, and on nothing else in the scope.
struct Set {
  std::string name;
  std::vector<std::string> fields;
  std::vector<Item> (*items)(const Scope& scope);
};

const std::vector<Set>& all_sets();

// A file for each kind. A new set is a function there, and a line in the table at its end.
std::vector<Set> version_sets();
std::vector<Set> bad_version_sets();
std::vector<Set> endpoint_sets();
std::vector<Set> resource_sets();
std::vector<Set> major_sets();
std::vector<Set> selection_sets();

}  // namespace pinproof::harness
