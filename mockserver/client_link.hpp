#pragma once

#include <cstdint>

namespace pinproof::mock {

/// The connection that a request came over.
struct ClientLink {
  /// Tells one from another.
  std::uint64_t number = 0;
  bool uses_tls = false;
};

}  // namespace pinproof::mock
