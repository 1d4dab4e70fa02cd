#pragma once

#include <string_view>

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

Routing endpoint_target(const Call& call);
/// The route that says whether the request needs a key and a version, before its version is known. May be null.
const Endpoint* likely_endpoint(const Routing& routing, std::string_view method);
/// The route that this version has for the request. May be null.
const Endpoint* endpoint_at(const Call& call, const Routing& routing, const Version& version);
/// 405 if the path has other methods at the request's version and no version has this one; else 404.
Problem no_such_endpoint(const Call& call, const Trace& trace);

}  // namespace pinproof::mock
