#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

/// The records that one request is about, and what it does to them. The caller holds the store's lock.
class Records {
 public:
  Records(const Call& call, const Trace& trace) : call_(call), trace_(trace) {}

  /// Finds each record that the path names.
  std::optional<Problem> find_in_path(const Store& store);
  /// A nested collection's records that belong to the parents in the path.
  std::vector<Stored> children(const Store& store, std::string_view resource,
                               std::size_t most = Store::max_records) const;

  /// Each takes the request's body in its newest shape. `create` makes all of its records or none.
  std::optional<Problem> create(Store& store, const Json& body);
  std::optional<Problem> update(Store& store, const Json& body);
  std::optional<Problem> perform(Store& store, const Action& action);
  void remove(Store& store) const;
  /// Gives the record an id and the resource's defaults, where it lacks them.
  std::optional<Problem> add(Store& store, const Resource& resource, Json record, std::vector<Field> parents = {});

  CollectionKey shelf(std::string_view resource) const;
  /// Those of the resource that the request made, or else the last that it named.
  std::vector<SharedJson> of(std::string_view resource) const;
  /// The one that it made or named last.
  SharedJson last() const { return touched_.empty() ? nullptr : touched_.back().record; }
  /// Fills in the common placeholders, and `{RESOURCE.id}` of these records.
  Json filled(Json value) const;

 private:
  struct Touched {
    const Resource* resource;
    std::string id;
    SharedJson record;
    bool made = false;
  };
  std::optional<Problem> rewrite(Store& store, Json record);

  const Call& call_;
  const Trace& trace_;
  std::vector<Touched> touched_;
  /// The path's parameters that name records.
  std::vector<Field> named_;
};

}  // namespace pinproof::mock
