#include "reports/writers.hpp"

#include <array>

namespace pinproof::reports {

std::span<const Writer> writers() {
  static constexpr std::array all{
      Writer{"json", write_json},   Writer{"junit", write_junit},       Writer{"tap", write_tap},
      Writer{"sarif", write_sarif}, Writer{"markdown", write_markdown}, Writer{"html", write_html},
  };
  return all;
}

}  // namespace pinproof::reports
