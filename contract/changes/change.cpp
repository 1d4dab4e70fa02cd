#include "contract/changes/change.hpp"

#include <fmt/core.h>

#include "formats/text/text.hpp"

namespace pinproof {
namespace {

struct EditWording {
  std::string operator()(const edit::Remove& remove) const { return remove.field.text() + " is removed"; }
  std::string operator()(const edit::Add& add) const { return add.field.text() + " is added"; }
  std::string operator()(const edit::Move& move) const {
    if (move.groups()) return fmt::format("the members of {} are sorted into groups", move.from.text());
    return fmt::format("{} becomes {}", move.from.text(), move.to.text());
  }
  std::string operator()(const edit::Retype& retype) const {
    return fmt::format("{} changes from {} to {}", retype.field.text(), retype.from, retype.to);
  }
  std::string operator()(const edit::MapValues& map) const {
    std::vector<std::string> pairs;
    pairs.reserve(map.values.size());
    for (const auto& [was, is] : map.values) pairs.push_back(fmt::format("{} to {}", dump_json(*was), dump_json(*is)));
    return fmt::format("the values of {} change: {}", map.field.text(), join(pairs, ", "));
  }
  std::string operator()(const edit::Status& status) const {
    return fmt::format("status {} becomes {}{}", status.from, status.to, status.had_body ? "" : ", with a body");
  }
  std::string operator()(const edit::AddEndpoint& /*edit*/) const { return "the route is added"; }
  std::string operator()(const edit::DropEndpoint& /*edit*/) const { return "the route is dropped"; }
};

}  // namespace

std::string describe(const Edit& edit) { return std::visit(EditWording{}, edit); }

}  // namespace pinproof
