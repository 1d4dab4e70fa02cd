#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "harness/options.hpp"

namespace pinproof::harness {

/// The first segment of the ids of a comparison with a snapshot.
constexpr std::string_view drift_topic = "drift";

/// "GET /v1/content/{id}" gives "GET-v1-content-id": one segment, with nothing that a shell or a glob would act on.
std::string id_segment(std::string_view label);

/// Makes ids unique: the second use of an id gets the suffix "~2".
class UniqueIds {
 public:
  std::string claim(std::string id);

 private:
  std::map<std::string, int> uses_;
};

/// Whether the glob matches the id or a parent path of the id.
bool selects(const std::string& glob, std::string_view id);
bool any_selects(const std::vector<std::string>& globs, std::string_view id);
/// Uses a hash of the id, so that a case stays in its shard when other cases are added or removed.
bool is_in_shard(const Selection& selection, std::string_view id);

}  // namespace pinproof::harness
