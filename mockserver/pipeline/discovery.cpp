#include "mockserver/pipeline/discovery.hpp"

#include <nlohmann/json.hpp>

#include "mockserver/pipeline/locations.hpp"
#include "mockserver/pipeline/resolve.hpp"

namespace pinproof::mock {

void tell_versions(const Call& call, const Trace& trace, Headers& headers, Json& body) {
  const Discovery& discovery = *call.contract().discovery;
  const VersionSet& supported = supported_for(call.contract(), trace.routing);
  const Date today = call.today();
  const auto tell = [&](const std::optional<FieldLocation>& location, Json value) {
    put_at_location(location, std::move(value), headers, body);
  };

  auto gated = call.api->gated;
  std::erase_if(gated, [&](const Version& it) { return it < supported.floor() || it > supported.current(today); });
  const auto& key = trace.caller.key;

  tell(discovery.current, supported.current(today).text);
  tell(discovery.floor, supported.floor().text);
  if (discovery.supported) tell(discovery.supported, version_texts(supported.all(today)));
  tell(discovery.gated, version_texts(gated));
  tell(discovery.pinned, key ? Json(pin_of(*key, supported, today).text) : Json());
  tell(discovery.effective, trace.resolution.version.text);
  tell(discovery.source, trace.resolution.source());
}

}  // namespace pinproof::mock
