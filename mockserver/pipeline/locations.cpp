#include "mockserver/pipeline/locations.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

#include "formats/text/text.hpp"

namespace pinproof::mock {

void put_at_location(const std::optional<FieldLocation>& location, Json value, Headers& headers, Json& body) {
  if (!location) return;
  if (location->pointer.has_wildcard() && value.is_array()) {
    for (std::size_t i = 0; i < value.size(); ++i) {
      auto at = location->pointer;
      std::ranges::replace(at.tokens, std::string("*"), std::to_string(i));
      set_at(body, at, std::move(value[i]));
    }
  } else if (location->header.empty()) {
    set_at(body, location->pointer, std::move(value));
  } else if (!value.is_null()) {
    // Iterating over a scalar yields the scalar.
    std::vector<std::string> members;
    for (const auto& member : value) members.push_back(plain_text(member));
    headers.set(location->header, join(members, ", "));
  }
}

Json version_texts(const std::vector<Version>& versions) {
  Json texts = Json::array();
  for (const auto& version : versions) texts.push_back(version.text);
  return texts;
}

}  // namespace pinproof::mock
