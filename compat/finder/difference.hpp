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

/// Whether the client sends a thing or receives it. A webhook's body is therefore a response.
enum class Side { request, response };

/// One thing that changed, however many operations it touches. Whether it matters is for a policy to say.
struct Difference {
  /// One of `rules()`.
  std::string rule;
  /// "Charge.amount", "query.limit"; empty for an operation as a whole.
  std::string subject;
  /// A clause that follows the subject: "is gone".
  std::string detail;
  /// In the new description; for what is gone, in the old.
  Place place;
  /// For a removal, the notice that had been given. For a new deprecation, the notice that it gives.
  openapi::DeprecationNotice notice;
  /// Where it shows: in these uses, and if it lies in a schema, in all that lead to these regions.
  std::vector<SharedUse> uses;
  std::shared_ptr<const Reach> reach;
  std::set<Reach::Region> regions;

  /// In the order of their operations.
  std::vector<const Use*> all_uses() const;
};

/// Gathers differences, keeping one of each.
class Differences {
 public:
  /// The index of this difference, whether it is new or not.
  std::size_t add(Difference difference);
  void add(Difference difference, SharedUse use) { all_[add(std::move(difference))].uses.push_back(std::move(use)); }
  Difference& at(std::size_t index) { return all_[index]; }

  /// In the order of the rules, then of subjects, so that the order of a file's keys does not show.
  std::vector<Difference> take_sorted();

 private:
  std::vector<Difference> all_;
  std::map<std::string, std::size_t> indexes_;
};

/// "request/bound-narrowed".
std::string rule_on(Side side, std::string_view kind);
/// "a, b, c and 4 more".
std::string some_of(const std::vector<std::string>& items);

/// Throws InputError for a sunset that is meant as a date and cannot be read as one, such as 03/04/2026.
void refuse_garbled_sunset(const openapi::DeprecationNotice& notice, const Place& place);
/// How the deprecation of one thing changed, if it did. Refuses a garbled new sunset; the old is past mending.
std::optional<Difference> compare_notices(const openapi::DeprecationNotice& before,
                                          const openapi::DeprecationNotice& after, const std::string& subject,
                                          const Place& place);

}  // namespace pinproof::compat
