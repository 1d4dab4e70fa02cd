#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <vector>

#include "contract/shapes/history.hpp"
#include "contract/shapes/rules.hpp"
#include "contract/shapes/schema.hpp"
#include "formats/schema/schema.hpp"

namespace pinproof::shaping {

class Owner;

/// A resource inside another body.
struct Inner {
  const Owner* owner;
  Pointer newest_at;
  /// At the stage in question.
  Pointer at;
};

/// An owner's body between one of its changes and the next.
struct Stage {
  std::optional<Schema> schema;
  std::vector<FieldRule> rules;
  std::vector<Inner> inner;
};

/// The bodies of one resource or route in one direction, through time. Safe to share between threads once linked.
class Owner {
 public:
  Owner(const BodySpec& layout, History history) : layout_(layout), history_(std::move(history)) {}
  /// Says which owner one of the layout's nested resources is.
  void link(const Owner& owner, const Pointer& at) { inner_.push_back({&owner, at, at}); }

  const BodySpec& layout() const { return layout_; }
  const History& history() const { return history_; }
  /// In the newest shape.
  const std::vector<Inner>& inner() const { return inner_; }
  /// This one and all that it holds, however deeply, each once.
  std::vector<const Owner*> with_all_inner() const;

  /// Worked out on first use.
  const Stage& at(const Version& version) const;

 private:
  void take_back(SchemaDraft& draft, const Version& version) const;
  Stage build(const Version& version) const;

  const BodySpec& layout_;
  History history_;
  std::vector<Inner> inner_;
  mutable std::mutex mutex_;
  mutable std::map<std::size_t, Stage> stages_;
};

}  // namespace pinproof::shaping
