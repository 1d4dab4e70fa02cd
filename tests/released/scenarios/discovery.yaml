# The route that tells which versions there are. The range and the pins that it reports are what all other scenarios
# hold the server to, so discovery that is at odds with the server fails there.
id: discovery/tells-the-range
requirement: Discovery tells the range that is served, in the same shape at every version.
needs: discovery
for_each: {route: discovery}
steps:
  - for_each: {version: supported}
    send: {version: "{version}"}
    expect: {status: 2xx, holds: told-range}
---
id: discovery/tells-the-gated-versions
requirement: Discovery lists just the versions that changed a shape.
needs: discovery.gated
for_each: {route: discovery}
steps:
  - for_each: {version: edges}
    send: {version: "{version}"}
    expect: {holds: told-gates}
---
id: discovery/tells-the-caller
requirement: Discovery tells any key its pin, and the request its version and where that came from.
needs: discovery.caller
for_each: {route: discovery, key: keys}
alone: true
steps:
  - for_each: {version: edges}
    send: {key: "{key}", version: "{version}"}
    expect: {status: 2xx, holds: told-caller}
  - send: {key: "{key}"}
    expect: {holds: told-caller}
---
id: discovery/needs-a-key
requirement: Discovery is not open to callers without a key.
needs: discovery.auth
for_each: {route: discovery}
steps:
  - control: true
    send: {version: "{current}"}
    expect: {status: 2xx}
  - for_each: {key: [none, invalid]}
    send: {key: "{key}", version: "{current}"}
    expect: {status: [401, 403]}
---
id: discovery/floor-stays
requirement: The oldest version is supported for good.
needs: [promises.floor_stays, discovery]
for_each: {route: discovery}
steps:
  - send: {version: "{current}"}
    expect: {holds: floor-kept}
---
id: discovery/has-the-contracts-versions
requirement: The deployment has every version that the contract lists. Those that it lacks are not checked.
level: should
needs: discovery
for_each: {route: discovery}
steps:
  - send: {version: "{current}"}
    expect: {holds: whole-range}
