#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "formats/text/text.hpp"

namespace pinproof::harness {

/// For messages: the proxy that libcurl uses for this origin, without its password, and where it was set. Example:
/// "proxy.example.com:3128 (from https_proxy)". Empty if there is none. libcurl 7 does not report the proxy.
std::string proxy_in_use(std::string_view origin, const std::optional<std::string>& flag, const Lookup& environment);

}  // namespace pinproof::harness
