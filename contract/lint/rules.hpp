#pragma once

#include <string>
#include <vector>

#include "contract/contract.hpp"

namespace pinproof::linting {

struct Flaw {
  Place place;
  std::string title;
  std::string hint;
};
using Flaws = std::vector<Flaw>;

// schedule.cpp: when things come and go.
Flaws short_notices(const Contract& contract);
Flaws undocumented_deprecations(const Contract& contract);
Flaws moves_of_the_floor(const Contract& contract);
Flaws majors_too_close(const Contract& contract);
Flaws majors_not_kept(const Contract& contract);
Flaws live_majors_that_end(const Contract& contract);
Flaws deprecated_majors_that_grow(const Contract& contract);

// changes.cpp: whether each change is at a version that may have it.
Flaws breaks_without_a_bump(const Contract& contract);
Flaws breaks_in_a_minor(const Contract& contract);
Flaws gated_additions(const Contract& contract);
Flaws unseen_changes(const Contract& contract);

// contents.cpp: codes, parameters and bodies.
Flaws suffixed_codes(const Contract& contract);
Flaws unlocated_codes(const Contract& contract);
Flaws unsourced_parameters(const Contract& contract);
Flaws misshapen_records(const Contract& contract);
Flaws misshapen_examples(const Contract& contract);

}  // namespace pinproof::linting
