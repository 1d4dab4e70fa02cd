#pragma once

#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "formats/error.hpp"
#include "formats/openapi.hpp"

namespace pinproof::compat {

/// Whether the client sends a thing or receives it. A webhook's body is therefore a response.
enum class Side { request, response };

/// The part of one operation in which a difference shows.
struct Use {
  /// "GET /things".
  std::string operation;
  /// Of the response, if it is in one.
  std::string status;
  /// "path", "query", "header", "cookie" or "body"; empty for the operation as a whole.
  std::string part;
  /// The new description has left this operation's URL for one with another version in it.
  bool has_new_url = false;
};
using SharedUse = std::shared_ptr<const Use>;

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
  openapi::Notice notice;
  std::vector<SharedUse> uses;
};

/// Gathers differences, keeping one of each.
class Differences {
 public:
  /// The index of this difference, whether it is new or not.
  std::size_t add(Difference difference);
  void attribute(std::size_t index, const SharedUse& use);
  void add(Difference difference, const SharedUse& use) { attribute(add(std::move(difference)), use); }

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

/// How the deprecation of one thing changed, if it did.
std::optional<Difference> compare_notices(const openapi::Notice& before, const openapi::Notice& after,
                                          const std::string& subject, const Place& place);

}  // namespace pinproof::compat
