#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "compat/finder/difference.hpp"
#include "compat/finder/schemas/schema_graph.hpp"
#include "formats/openapi/openapi.hpp"

namespace pinproof::compat {

/// Whether one document has a `$ref` that cannot be read and that the other lacks. It may stand for anything.
struct Unread {
  bool in_old = false;
  bool in_new = false;

  bool any() const { return in_old || in_new; }
};

/// Compares the parts of one request or of one response.
class MessageComparison {
 public:
  /// `use` names the operation and, for a response, its status.
  MessageComparison(Side side, Use use, SchemaGraph& schemas, Differences& differences)
      : side_(side), use_(std::move(use)), schemas_(schemas), differences_(differences) {}

  /// Path parameters are matched by their position in the two paths.
  void compare_parameters(const std::vector<openapi::Parameter>& before, const std::vector<openapi::Parameter>& after,
                          std::string_view old_path = {}, std::string_view new_path = {}, Unread unread = {});
  /// Compares the `$ref`s that are URLs or have no target.
  Unread compare_unresolved(const std::set<std::string>& before, const std::set<std::string>& after,
                            const std::string& subject, const Place& place);
  void compare_bodies(const std::optional<openapi::Body>& before, const std::optional<openapi::Body>& after,
                      bool is_error = false);

 private:
  void compare_parameter(const openapi::Parameter& before, const openapi::Parameter& after);
  void compare_contents(const openapi::Body& before, const openapi::Body& after, bool is_error);
  void compare_encodings(const openapi::Content& before, const openapi::Content& after, const SchemaPair& pair,
                         const SharedUse& use);
  void found(const openapi::Parameter& parameter, std::string_view kind, std::string detail,
             const openapi::DeprecationNotice& notice = {});
  void found_in_body(std::string_view kind, std::string detail, const Place& place);
  SharedUse use_in(std::string part) const;

  Side side_;
  Use use_;
  SchemaGraph& schemas_;
  Differences& differences_;
};

}  // namespace pinproof::compat
