#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "contract/contract.hpp"
#include "mockserver/pipeline/problem.hpp"

namespace pinproof::mock {

/// One resource's records, within one major where the contract keeps majors apart.
struct CollectionKey {
  const Resource* resource = nullptr;
  std::string major;
};
CollectionKey shelf_of(const Contract& contract, std::string_view resource, const Version& version);

/// A record, in its newest shape.
struct Stored {
  /// Grows with each new record, so it marks a place in a list whatever is deleted meanwhile.
  std::uint64_t serial = 0;
  SharedJson record;
  /// In a nested collection, the path's ids under which it was made. Empty for a record that was seeded.
  std::vector<Field> parents;
  std::size_t bytes = 0;
};

/// The id of a record as it stands in a path. Nothing unless it is a number or a string with something in it.
std::optional<std::string> id_of(const Resource& resource, const Json& record);

/// The records. Not safe to share between threads, but a record that was handed out never changes.
class Store {
 public:
  static constexpr std::size_t max_records = 100'000;
  /// As compact JSON.
  static constexpr std::size_t max_bytes = std::size_t{64} << 20U;

  /// Starts with the contract's records. Where majors are kept apart, the later ones get copies under other ids.
  explicit Store(const Contract& contract);

  /// Oldest first.
  const std::vector<Stored>& list(const CollectionKey& shelf) const;
  /// Null if there is none. Valid until the next write.
  const Stored* find(const CollectionKey& shelf, const std::string& id) const;

  /// An id that looks like those of the resource's seeds, and that no record of any resource has had.
  Json new_id(const Resource& resource);
  /// Refuses a record with no id or with one that is taken. Both refuse what does not fit in the store.
  std::optional<Problem> add(const CollectionKey& shelf, SharedJson record, std::vector<Field> parents = {});
  std::optional<Problem> replace(const CollectionKey& shelf, const std::string& id, SharedJson record);
  void erase(const CollectionKey& shelf, const std::string& id);
  void clear(const CollectionKey& shelf);

 private:
  struct Rows {
    std::vector<Stored> stored;
    std::unordered_map<std::string, std::uint64_t> serials;
  };
  void seed(const CollectionKey& shelf, bool under_new_ids);
  const Rows* find_rows(const CollectionKey& shelf) const;
  Rows& rows(const CollectionKey& shelf) { return shelves_[shelf.major][shelf.resource->name]; }

  std::map<std::string, std::unordered_map<std::string, Rows>> shelves_;
  std::unordered_multiset<std::string> ids_;
  std::uint64_t last_serial_ = 0;
  std::int64_t last_number_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace pinproof::mock
