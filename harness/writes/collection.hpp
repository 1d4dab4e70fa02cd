#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "harness/requests/sending.hpp"
#include "harness/survey/target_info.hpp"

namespace pinproof::harness {

/// The records of a list endpoint.
struct Listing {
  /// By id.
  std::map<std::string, SharedJson> records;
  /// No page was left unread, as far as the contract and the links show.
  bool is_complete = false;
};

/// Whether the resource has an endpoint for this that a run may use, at some version.
bool can_do(const TargetInfo& info, std::string_view resource, Endpoint::Operation operation);

/// The records of one resource below one parent. These reads are not checked by any assertion, and are sent even after
/// the run has stopped.
class Collection {
 public:
  /// `parents` are the values of the path's parameters before the record's id. `key` names the API key.
  Collection(const TargetInfo& info, const Resource& resource, std::vector<std::string> parents, Version version,
             std::string key);

  const Resource& resource() const { return *resource_; }
  const std::vector<std::string>& parents() const { return parents_; }

  /// Returns nothing if the list cannot be read.
  std::optional<Listing> list(Client& client, int most_pages) const;
  /// The first successful read at any version, or else the last response. Returns nothing if there was no response.
  std::optional<Exchange> read(Client& client, const std::string& id) const;
  /// The requests for that operation, at the newest version and at the one that the record was created at.
  std::vector<PreparedRequest> requests(Endpoint::Operation operation, const std::optional<std::string>& id) const;

 private:
  const TargetInfo* info_;
  const Resource* resource_;
  std::vector<std::string> parents_;
  Version version_;
  std::string key_;
};

}  // namespace pinproof::harness
