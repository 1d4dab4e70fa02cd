#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/document.hpp"
#include "harness/sets/set.hpp"
#include "harness/wire/seen.hpp"

namespace pinproof::harness {

/// What a step sends, with its placeholders still open. docs/scenarios.md says what each part means.
struct Send {
  enum class Follow { nothing, next_page, location };

  std::string method;
  std::string path;
  std::optional<std::string> route;
  Follow follow = Follow::nothing;
  std::optional<std::string> id;

  std::vector<std::string> versions;
  /// The versions go into the selector as they are, even where it would take only their major.
  bool verbatim = false;
  std::vector<std::string> via;
  std::string key;

  std::vector<Field> query;
  std::vector<Field> headers;
  std::vector<std::string> withheld_headers;
  std::optional<int> page_size;
  std::string body;
  SharedJson json;
  std::string example;
};

/// With a contract, the routes, keys and selectors that are named outright must be in it. Throws InputError.
Send read_send(const Node& node, const Contract* contract);

/// The route that a scenario names, with or without the prefix of a path selector. Null if there is none.
const Route* route_named(const Contract& contract, std::string_view name);

/// Nothing if there is nothing to send: the route's name came out empty, or `previous` has no link to follow.
/// Throws Skipped.
std::optional<Call> make_call(const Send& send, const Scope& scope, const Seen* previous);

}  // namespace pinproof::harness
