# Nothing goes unannounced, and what has gone says where to turn. Time is the target's Date header.
id: deprecation/answers-until-sunset
requirement: Until its sunset a deprecated route answers as before, with its old fields filled.
needs: deprecations
for_each: {route: deprecated}
steps:
  - send: {version: "{route.version}"}
    expect: {shape: "{route.version}"}
  # An error, for the checks on every response to look at.
  - send: {version: "{route.version}", key: none}
---
id: deprecation/gone-after-sunset
requirement: After its sunset a route answers 410 and points to its replacement.
needs: deprecations
for_each: {route: sunset}
steps:
  - repeat: 2
    send: {version: "{route.version}"}
    expect: {holds: gone}
---
id: deprecation/header-on-every-response
requirement: Every response of a deprecated route has a Deprecation header with the declared date.
needs: [deprecations, lifecycle]
every_response: {holds: deprecation-told}
provoked_by: [deprecation, shapes/later-pages]
---
id: deprecation/sunset-on-every-response
requirement: Every response of a route with a planned removal has a Sunset header with the declared date.
needs: [deprecations, lifecycle]
every_response: {holds: sunset-told}
provoked_by: [deprecation, shapes/later-pages]
---
id: deprecation/successor-on-every-response
requirement: Every response of a deprecated route links to its successor.
needs: [deprecations, lifecycle]
every_response: {holds: successor-told}
provoked_by: [deprecation, shapes/later-pages]
---
id: deprecation/paging-link-survives
requirement: A deprecated list keeps its link to the next page beside the link to its successor.
needs: [deprecations, lifecycle]
for_each: {route: deprecated}
steps:
  - send: {version: "{route.version}", page_size: 1}
    expect: {holds: next-link}
---
id: deprecation/header-is-well-formed
requirement: A Deprecation header is in the contract's dialect.
needs: lifecycle
every_response: {holds: deprecation-syntax}
provoked_by: shapes/route-at-version
---
id: deprecation/sunset-is-well-formed
requirement: A Sunset header is one HTTP date, and not before the Deprecation.
needs: lifecycle
every_response: {holds: sunset-syntax}
provoked_by: shapes/route-at-version
---
id: deprecation/dates-are-tidy
requirement: Dates are in the one form that RFC 9110 lets a sender use, and a route that answers has its sunset ahead.
level: should
needs: lifecycle
every_response: {holds: [tidy-dates, sunset-ahead]}
provoked_by: shapes/route-at-version
---
id: deprecation/notice-is-long-enough
requirement: The promised notice lies between an announcement and its sunset.
needs: promises.notice_days
every_response: {holds: notice}
provoked_by: deprecation
---
id: deprecation/only-what-is-declared
requirement: No route is marked as deprecated without an entry that says why and what replaces it.
level: should
needs: promises.documented_deprecations
every_response: {holds: declared-only}
provoked_by: shapes/route-at-version
---
id: deprecation/floor-has-no-sunset
requirement: The oldest version is neither deprecated nor given a sunset.
needs: promises.floor_stays
every_response: {holds: floor-stays}
provoked_by: shapes/route-at-version
---
id: deprecation/newest-majors-are-kept
requirement: As many of the newest majors as are promised are still served.
level: should
needs: promises.majors_kept
for_each: {route: probes, version: kept-majors}
steps:
  - send: {version: "{version}"}
    expect: {status: 2xx}
---
id: deprecation/no-sunset-is-near
requirement: Nothing that answers today goes within the days that --sunset-within gives.
level: should
needs: run.sunset-within
every_response: {holds: no-sunset-soon}
provoked_by: [deprecation, shapes/route-at-version]
