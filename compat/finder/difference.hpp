#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "compat/finder/uses.hpp"
#include "formats/openapi/openapi.hpp"
#include "formats/text/error.hpp"

namespace pinproof::compat {

/// `request` is what the client sends and `response` is what it receives. So a webhook's body counts as a response.
enum class Side { request, response };

/// One change, which may affect many operations. A policy decides whether the change is breaking.
struct Difference {
  /// The id of an entry of `rules()`.
  std::string rule;
  /// "Charge.amount", "query.limit"; empty for an operation as a whole.
  std::string subject;
  /// A clause that follows the subject: "is gone".
  std::string detail;
  /// In the new OpenAPI document, or in the old document for a removal.
  Place place;
  /// For a removal, the old deprecation notice. For a new deprecation, the new notice.
  openapi::DeprecationNotice notice;
  /// The difference affects `uses` and, if it is in a schema, every use that can reach one of `regions`.
  std::vector<SharedUse> uses;
  std::shared_ptr<const Reachability> reachability;
  std::set<Reachability::Region> regions;

  /// Sorted by operation.
  std::vector<const Use*> all_uses() const;
};

/// Collects differences without duplicates.
class Differences {
 public:
  /// Returns the index of the difference, whether it is new or a duplicate.
  std::size_t add(Difference difference);
  void add(Difference difference, SharedUse use) { all_[add(std::move(difference))].uses.push_back(std::move(use)); }
  Difference& at(std::size_t index) { return all_[index]; }

  /// Sorted by rule and then by subject, so that the order of a file's keys does not affect the report.
  std::vector<Difference> take_sorted();

 private:
  std::vector<Difference> all_;
  std::map<std::string, std::size_t> indexes_;
};

/// "request/bound-narrowed".
std::string rule_id(Side side, std::string_view kind);
/// "a, b, c and 4 more".
std::string abbreviated_list(const std::vector<std::string>& items);

/// Throws InputError for a sunset that starts with a digit but is not a valid date, such as 03/04/2026.
void reject_ambiguous_sunset(const openapi::DeprecationNotice& notice, const Place& place);
/// The change in a deprecation notice, if any. Only the new sunset must be valid: the old document is already released.
std::optional<Difference> compare_notices(const openapi::DeprecationNotice& before,
                                          const openapi::DeprecationNotice& after, const std::string& subject,
                                          const Place& place);

}  // namespace pinproof::compat
