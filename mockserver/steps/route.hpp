#pragma once

#include <string_view>

#include "mockserver/call.hpp"

namespace pinproof::mock {

Routing route_target(const Call& call);
/// The route that says whether the request needs a key and a version, before its version is known. May be null.
const Route* likely_route(const Routing& routing, std::string_view method);
/// The route that this version has for the request. May be null.
const Route* route_at(const Call& call, const Routing& routing, const Version& version);
/// 405 if the path has other methods at the request's version and no version has this one; else 404.
Problem no_such_route(const Call& call, const Trace& trace);

}  // namespace pinproof::mock
