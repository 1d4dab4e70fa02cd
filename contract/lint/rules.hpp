#pragma once

#include <string>
#include <vector>

#include "contract/contract.hpp"

namespace pinproof::lint_rules {

struct Problem {
  Place place;
  std::string title;
  std::string hint;
};
using Problems = std::vector<Problem>;

// schedule.cpp: the dates of releases, deprecations and sunsets.
void short_notices(const Contract& contract, Problems& problems);
void undocumented_deprecations(const Contract& contract, Problems& problems);
void floor_moves(const Contract& contract, Problems& problems);
void majors_too_close(const Contract& contract, Problems& problems);
void majors_not_kept(const Contract& contract, Problems& problems);
void live_majors_that_end(const Contract& contract, Problems& problems);
void deprecated_majors_that_grow(const Contract& contract, Problems& problems);

// changes.cpp: whether each change is allowed in its version.
void breaks_without_bump(const Contract& contract, Problems& problems);
void breaks_in_minor(const Contract& contract, Problems& problems);
void gated_additions(const Contract& contract, Problems& problems);
void unseen_changes(const Contract& contract, Problems& problems);

// contents.cpp: codes, parameters and bodies.
void suffixed_codes(const Contract& contract, Problems& problems);
void unlocated_codes(const Contract& contract, Problems& problems);
void unsourced_parameters(const Contract& contract, Problems& problems);
void misshapen_records(const Contract& contract, Problems& problems);
void misshapen_examples(const Contract& contract, Problems& problems);

}  // namespace pinproof::lint_rules
