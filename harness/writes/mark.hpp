#pragma once

#include <string>
#include <vector>

#include "contract/contract.hpp"
#include "formats/json/json.hpp"

// A mark is a random word in the fields of a new record. The mark stops a get-or-create or an upsert from matching
// someone else's record. Reading the mark back shows that the run created the record.

namespace pinproof::harness {

class TargetInfo;

struct Mark {
  /// Which fields get the mark. A server may restrict a field more than its schema does, and reject the mark there.
  enum class Reach { all_text, names_and_keys, nothing };

  /// "pp" and eight random letters and digits.
  std::string word;
  Reach reach = Reach::all_text;

  static Mark random(Reach reach);
};

/// The suffix that `other_example` adds to a value. Such a value gets the mark too.
constexpr auto altered_suffix = "2";

struct UnmarkedField {
  Pointer at;
  /// The field's name suggests that it identifies a record.
  bool is_key = false;
  /// It is a reference or a whole number, which many APIs identify a record by, whatever its name.
  bool may_be_key = false;
};

struct MarkedBody {
  SharedJson body;
  /// The inserted words. A record that contains one of them was written by this run.
  std::vector<std::string> words;
  /// The fields with no mark, by which an upsert may still find another record.
  std::vector<UnmarkedField> unmarked;
};

/// Marks a request body of the endpoint wherever its schema allows. A resource's examples all get the same values.
MarkedBody with_mark(const TargetInfo& info, const Endpoint& endpoint, const Version& version, const Json& body,
                     const Mark& mark);

/// Whether a field of an example is free text, which a server would let a client change.
bool is_free_text(const Pointer& at, const std::string& value, const Resource& resource);

/// Whether one of the words is in the value, in any case.
bool has_mark(const Json& value, const std::vector<std::string>& words);

}  // namespace pinproof::harness
