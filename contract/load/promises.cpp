#include <array>

#include "contract/load/sections.hpp"
#include "contract/load/values.hpp"

namespace pinproof::reading {
namespace {

struct CountedPromise {
  const char* key;
  std::optional<int> Promises::* field;
  int most;
};

struct PlainPromise {
  const char* key;
  bool Promises::* field;
};

constexpr std::array<CountedPromise, 3> counted_promises{
    {{"notice_days", &Promises::notice_days, 36'500},
     {"months_between_majors", &Promises::months_between_majors, 1200},
     {"majors_kept", &Promises::majors_kept, 100}}};

constexpr std::array<PlainPromise, 9> plain_promises{{{"separate_majors", &Promises::separate_majors},
                                                      {"floor_stays", &Promises::floor_stays},
                                                      {"complete_changes", &Promises::complete_changes},
                                                      {"additions_reach_all", &Promises::additions_reach_all},
                                                      {"only_selectors_select", &Promises::only_selectors_select},
                                                      {"stable_codes", &Promises::stable_codes},
                                                      {"unsuffixed_codes", &Promises::unsuffixed_codes},
                                                      {"version_in_server", &Promises::version_in_server},
                                                      {"documented_deprecations", &Promises::documented_deprecations}}};

}  // namespace

void read_promises(const Node& root, Contract& contract) {
  const Node* section = given(root, "promises");
  if (section == nullptr) return;
  std::vector<std::string> keys;
  for (const auto& [key, field, most] : counted_promises) {
    keys.emplace_back(key);
    if (const Node* count = given(*section, key)) {
      contract.promises.*field = static_cast<int>(count->as_integer(1, most));
    }
  }
  for (const auto& [key, field] : plain_promises) {
    keys.emplace_back(key);
    contract.promises.*field = flag_at(*section, key, false);
  }
  section->allow_keys(keys);
}

}  // namespace pinproof::reading
