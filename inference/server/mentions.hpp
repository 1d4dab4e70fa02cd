#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "contract/selectors/selector.hpp"
#include "contract/versions/version.hpp"
#include "formats/json/json.hpp"

namespace pinproof::inference {

/// The scheme of a word that looks like a version, with or without a `v`. 2024-05 and 2024-05-01-preview are of a list.
const SchemeKind* scheme_of(std::string_view word);
/// "1.2" for "v1.2". Any other word stays as it is.
std::string without_v(std::string_view word);
/// The next versions of a numbered one, for a target that serves its default to whatever it does not know.
std::vector<std::string> neighbours_of(const std::string& word);

/// The runs of letters, digits, dots, hyphens and underscores, less the full stop of a sentence.
std::vector<std::string> words_in(std::string_view text);
/// The words that look like versions, each once.
std::vector<std::string> versions_in(std::string_view text);
/// The same of every string, and of each number under a key that speaks of versions.
std::vector<std::string> versions_in_json(const Json& value);

/// A text that has just one version, taken apart: "placement 1.2" is "placement {version}" and "1.2".
struct Spelled {
  VersionFormat format;
  std::string value;
};
std::optional<Spelled> take_apart(std::string_view text);

/// Whether the name has one of the parts, which are in lower case.
bool name_has(std::string_view name, std::initializer_list<std::string_view> parts);
/// Whether a header or a parameter of this name is likely to hold a version.
bool speaks_of_version(std::string_view name);
/// Appends those that the list lacks.
void add_new(std::vector<std::string>& list, const std::vector<std::string>& more);

}  // namespace pinproof::inference
