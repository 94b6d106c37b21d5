// One function for each built-in workload. To add a workload, write a file like counter.cpp,
// declare its function here, and give it a name in workload_catalog.cpp.
#pragma once

#include "sim/workloads/runtime/builtin.hpp"

namespace atomesh::sim::workloads {

std::unique_ptr<Builtin> make_counter(Setup& setup);
std::unique_ptr<Builtin> make_bank(Setup& setup);
std::unique_ptr<Builtin> make_hash_table(Setup& setup);
std::unique_ptr<Builtin> make_hash_move(Setup& setup);
std::unique_ptr<Builtin> make_queue(Setup& setup);
std::unique_ptr<Builtin> make_linked_list(Setup& setup);
std::unique_ptr<Builtin> make_barrier(Setup& setup);
std::unique_ptr<Builtin> make_random(Setup& setup);
std::unique_ptr<Builtin> make_litmus(Setup& setup);

std::unique_ptr<Builtin> make_friendly_fire(Setup& setup);
std::unique_ptr<Builtin> make_starving_writer(Setup& setup);
std::unique_ptr<Builtin> make_futile_stall(Setup& setup);
std::unique_ptr<Builtin> make_dueling_upgrades(Setup& setup);
std::unique_ptr<Builtin> make_starving_elder(Setup& setup);
std::unique_ptr<Builtin> make_restart_convoy(Setup& setup);
std::unique_ptr<Builtin> make_serialized_commit(Setup& setup);
std::unique_ptr<Builtin> make_crossed_writers(Setup& setup);
std::unique_ptr<Builtin> make_overflowing_elder(Setup& setup);

}  // namespace atomesh::sim::workloads
