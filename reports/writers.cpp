#include "reports/writers.hpp"

#include <array>

namespace pinproof::reports {

std::span<const Writer> writers() {
  static constexpr std::array all{
      Writer{"json", write_json},
      Writer{"junit", write_junit},
  };
  return all;
}

}  // namespace pinproof::reports
