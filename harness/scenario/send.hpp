#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/document/document.hpp"
#include "harness/requests/exchange.hpp"
#include "harness/sets/set.hpp"
#include "harness/survey/contract_index.hpp"

namespace pinproof::harness {

/// What a step sends, with its placeholders still open. docs/scenarios.md says what each part means.
struct Send {
  /// `possible_page` also asks for the next page where nothing says that there is one.
  enum class Follow { nothing, next_page, possible_page, location };

  std::string method;
  std::string path;
  std::optional<std::string> endpoint;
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

/// The routes, keys and selectors that it names outright must be in the contract, if there is one.
/// Throws InputError.
Send read_send(const Node& written, const ContractIndex* index);

/// The body that creates or updates a record at that version: an example, or a sample of the schema. Throws Skipped.
std::string example_body(const TargetInfo& info, const Endpoint* endpoint, const std::string& version_text);

/// Nothing if there is nothing to send: the route's name came out empty, or `previous` has no link to follow.
/// Throws Skipped.
std::optional<Call> make_call(const Send& send, const Scope& scope, const Exchange* previous);

}  // namespace pinproof::harness
