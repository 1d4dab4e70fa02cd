#include "mockserver/steps/spots.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

#include "formats/text.hpp"

namespace pinproof::mock {

void put_at_spot(const std::optional<Spot>& spot, Json value, Headers& headers, Json& body) {
  if (!spot) return;
  if (spot->pointer.has_wildcard() && value.is_array()) {
    for (std::size_t i = 0; i < value.size(); ++i) {
      auto at = spot->pointer;
      std::ranges::replace(at.tokens, std::string("*"), std::to_string(i));
      set_at(body, at, std::move(value[i]));
    }
  } else if (spot->header.empty()) {
    set_at(body, spot->pointer, std::move(value));
  } else if (!value.is_null()) {
    // Going through a scalar gives the scalar.
    std::vector<std::string> members;
    for (const auto& member : value) members.push_back(plain_text(member));
    headers.set(spot->header, join(members, ", "));
  }
}

Json version_texts(const std::vector<Version>& versions) {
  Json texts = Json::array();
  for (const auto& version : versions) texts.push_back(version.text);
  return texts;
}

}  // namespace pinproof::mock
