// The races between commands that a bank reports, so that a regression can show that they happened.
#pragma once

#include "gen/hardware/bit_layout.hpp"

namespace atomesh::gen {

/// A bit for each. rtl_templates/directory/atomesh_bank_races.v defines them.
inline const Layout& bank_races() {
  static const Layout races("race", {{"lines_overlap", 1},
                                     {"several_queued", 1},
                                     {"registers_full", 1},
                                     {"snoops_out_of_order", 1},
                                     {"fetch_behind_write", 1},
                                     {"supply_during_fetch", 1},
                                     {"wake_before_queued", 1},
                                     {"reads_out_of_order", 1},
                                     {"writes_out_of_order", 1}});
  return races;
}

}  // namespace atomesh::gen
