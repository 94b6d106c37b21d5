// One function for each built-in workload. catalog.cpp gives them their names.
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

}  // namespace atomesh::sim::workloads
