#pragma once

#include <string>
#include <vector>

#include "contract/contract.hpp"
#include "formats/json/json.hpp"

// A mark is a random word in the fields of a new record. It keeps a get-or-create or an upsert from finding someone
// else's record, and reading it back shows that a record is the run's own.

namespace pinproof::harness {

class TargetInfo;

struct Mark {
  /// Which fields get it. A server may limit a field in ways that its schema does not say, and reject the mark there.
  enum class Reach { all_text, names_and_keys, nothing };

  /// "pp" and eight random letters and digits.
  std::string word;
  Reach reach = Reach::all_text;

  static Mark random(Reach reach);
};

/// What `other_example` appends to a value. Such a value gets the mark too.
constexpr auto altered_suffix = "2";

struct UnmarkedField {
  Pointer at;
  /// Its name suggests that it identifies a record.
  bool is_key = false;
};

struct MarkedBody {
  SharedJson body;
  /// What was put in. A record that has one of these was written by this run.
  std::vector<std::string> words;
  /// The fields with no mark, by which an upsert may still find another record.
  std::vector<UnmarkedField> unmarked;
};

/// Marks a request body of the endpoint wherever its schema allows. A resource's examples all get the same values.
MarkedBody with_mark(const TargetInfo& info, const Endpoint& endpoint, const Version& version, const Json& body,
                     const Mark& mark);

/// Whether a field of an example holds text to which a server would let a client add.
bool is_free_text(const Pointer& at, const std::string& value, const Resource& resource);

/// Whether one of the words is in the value, in any case.
bool has_mark(const Json& value, const std::vector<std::string>& words);

}  // namespace pinproof::harness
