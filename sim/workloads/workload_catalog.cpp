#include "sim/workloads/workload_catalog.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "sim/workloads/makers.hpp"

namespace atomesh::sim {
namespace workloads {
namespace {

struct Entry {
  WorkloadInfo info;
  std::unique_ptr<Builtin> (*make)(Setup&);
  std::uint32_t default_ops = 100;
};

constexpr std::array kCatalog{
    Entry{{"counter", "all cores increment one word"}, make_counter},
    Entry{{"bank", "transfers between accounts, and audits of their sums"}, make_bank},
    Entry{{"hash-table", "lookups, inserts and removals, with few conflicts"}, make_hash_table},
    Entry{{"hash-move", "moves keys between two tables, by nesting the tables' own transactions"},
          make_hash_move},
    Entry{{"queue", "all cores add to and take from one bounded queue"}, make_queue},
    Entry{{"linked-list", "a sorted list: long read sets that overlap"}, make_linked_list},
    Entry{{"barrier", "rounds of a sense-reversing or a centralized barrier"}, make_barrier},
    Entry{{"random", "a seeded tester: every kind of request, on a few colliding lines"},
          make_random,
          1000},
    Entry{{"litmus", "small tests of store order, atomics and isolation, over many skews"},
          make_litmus},
    Entry{{"friendly-fire", "a transaction aborts another, and is then aborted itself"},
          make_friendly_fire},
    Entry{{"starving-writer", "one writer among readers that overlap"}, make_starving_writer},
    Entry{{"futile-stall", "transactions wait for one that then aborts"}, make_futile_stall},
    Entry{{"dueling-upgrades", "all cores read one line, and then write it"},
          make_dueling_upgrades},
    Entry{{"starving-elder", "one long transaction among short writers"}, make_starving_elder},
    Entry{{"restart-convoy", "one commit aborts all the others, which restart in step"},
          make_restart_convoy},
    Entry{
        {"serialized-commit", "short transactions that share no data, and contend only to commit"},
        make_serialized_commit},
    Entry{{"crossed-writers", "writers take two lines in opposite orders"}, make_crossed_writers},
    Entry{{"overflowing-elder", "a transaction that overflows the cache, among short writers"},
          make_overflowing_elder},
};

const Entry* find_entry(std::string_view name) {
  const auto* found = std::find_if(kCatalog.begin(), kCatalog.end(),
                                   [&](const Entry& entry) { return entry.info.name == name; });
  return found == kCatalog.end() ? nullptr : found;
}

[[noreturn]] void refuse_name(std::string_view name) {
  std::string names;
  for (const Entry& entry : kCatalog)
    names.append(names.empty() ? "" : ", ").append(entry.info.name);
  throw std::invalid_argument(
      fmt::format("unknown workload `{}`; the built-in ones are {}", name, names));
}

void require_memory(std::string_view name, const Setup& setup) {
  const std::uint64_t needed = setup.layout.bytes_needed();
  if (needed <= setup.platform.memory_bytes) return;
  throw std::invalid_argument(
      fmt::format("--memory-size {} is too small: {} needs {}K with these cores and settings",
                  setup.platform.memory_bytes, name, (needed + 1023) / 1024));
}

Task<> run_operations(Core& core, Builtin& builtin, std::uint32_t ops, std::uint32_t think) {
  while (builtin.progress(core) < ops) {
    if (think > 0) co_await core.pause(1 + core.random().below(2 * think - 1));
    co_await builtin.operate(core);
    core.count_operation();
  }
}

}  // namespace
}  // namespace workloads

std::vector<WorkloadInfo> builtin_workloads() {
  std::vector<WorkloadInfo> infos;
  infos.reserve(workloads::kCatalog.size());
  for (const workloads::Entry& entry : workloads::kCatalog) infos.push_back(entry.info);
  return infos;
}

tb::Workload make_workload(std::string_view name,
                           const std::map<std::string, std::string>& settings, std::uint64_t seed,
                           const tb::Platform& platform) {
  using workloads::Core;
  const workloads::Entry* entry = workloads::find_entry(name);
  if (entry == nullptr) workloads::refuse_name(name);

  workloads::Setup setup{
      platform, {name, settings}, workloads::Layout(platform), {seed, platform.cores}};
  const std::uint32_t ops = setup.settings.number("ops", entry->default_ops, 0, 1'000'000'000);
  const std::uint32_t think = setup.settings.number("think", 0, 0, 1'000'000);
  setup.ops = ops;
  const std::shared_ptr<workloads::Builtin> builtin = entry->make(setup);
  setup.settings.refuse_unread_keys();
  workloads::require_memory(name, setup);

  tb::Workload workload{.memory = setup.layout.words()};
  for (tb::CoreId id = 0; id < platform.cores; ++id) {
    workload.cores.push_back(std::make_unique<Core>(
        fmt::format("{} on core {}", name, id), id, workloads::RandomGenerator(seed, id),
        [=](Core& core) { return workloads::run_operations(core, *builtin, ops, think); }));
  }
  workload.epilogue = std::make_unique<Core>(fmt::format("{}'s final check", name), 0, setup.rng,
                                             [=](Core& core) { return builtin->verify(core); });
  workload.experiments = [=] { return builtin->experiments(); };
  return workload;
}

}  // namespace atomesh::sim
