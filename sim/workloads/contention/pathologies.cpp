// The seven pathologies that Bobba et al. named (ISCA 2007), and two more ways to hinder progress.
#include <algorithm>

#include "sim/workloads/contention/scripted_workload.hpp"
#include "sim/workloads/makers.hpp"

namespace atomesh::sim::workloads {
namespace {

ScriptStep read(std::uint32_t counter) { return {ScriptStep::Kind::Read, counter}; }
ScriptStep update(std::uint32_t counter) { return {ScriptStep::Kind::Update, counter}; }
ScriptStep fetch_add(std::uint32_t counter) { return {ScriptStep::Kind::FetchAdd, counter}; }

ScriptStep work_setting(Setup& setup, std::uint32_t cycles) {
  return {ScriptStep::Kind::Work, setup.settings.number("work", cycles, 0, 1'000'000)};
}

tb::CoreId core_setting(Setup& setup, const std::string& key) {
  return setup.settings.number(key, 0, 0, setup.platform.cores - 1);
}

std::vector<Address> counter_lines(Setup& setup, std::uint32_t count) {
  const Array lines = setup.layout.records(count, 1);
  std::vector<Address> counters(count);
  for (std::uint32_t index = 0; index < count; ++index) counters[index] = lines[index];
  return counters;
}

/// The core `elder` runs the script, and each other core updates one of the first `lines` counters.
std::unique_ptr<Builtin> elder_among_writers(Setup& setup, std::vector<Address> counters,
                                             std::uint32_t lines, const Script& script) {
  const tb::CoreId elder = core_setting(setup, "elder");
  return make_scripted(setup, std::move(counters), [=](Core& core) {
    return core.id() == elder ? script : Script{update(core.random().below(lines))};
  });
}

}  // namespace

// Each core writes what its neighbour has read, and then lasts long enough to be aborted in turn.
std::unique_ptr<Builtin> make_friendly_fire(Setup& setup) {
  const ScriptStep work = work_setting(setup, 100);
  const std::uint32_t ring = std::max(setup.platform.cores, 2U);
  return make_scripted(setup, counter_lines(setup, ring), [=](Core& core) {
    const std::uint32_t own = core.id();
    return Script{read(own), work, fetch_add((own + 1) % ring), work, work, read(own)};
  });
}

// The readers' transactions overlap, so there is seldom a moment when none holds the line.
std::unique_ptr<Builtin> make_starving_writer(Setup& setup) {
  const ScriptStep work = work_setting(setup, 200);
  const tb::CoreId writer = core_setting(setup, "writer");
  return make_scripted(setup, counter_lines(setup, 1), [=](Core& core) {
    if (core.id() == writer) return Script{fetch_add(0)};
    const ScriptStep jitter{ScriptStep::Kind::Work, core.random().below(work.operand)};
    return Script{read(0), work, jitter, read(0)};
  });
}

// Each core takes two lines, in any order. While it waits for its second, it blocks others on its
// first, and their stall is wasted if it then aborts.
std::unique_ptr<Builtin> make_futile_stall(Setup& setup) {
  const ScriptStep work = work_setting(setup, 100);
  const std::uint32_t lines = std::max(setup.platform.cores / 2 + 1, 2U);
  return make_scripted(setup, counter_lines(setup, lines), [=](Core& core) {
    const std::uint32_t first = core.random().below(lines);
    const std::uint32_t second = (first + 1 + core.random().below(lines - 1)) % lines;
    return Script{fetch_add(first), work, fetch_add(second), work, read(first)};
  });
}

std::unique_ptr<Builtin> make_dueling_upgrades(Setup& setup) {
  const ScriptStep work = work_setting(setup, 100);
  return make_scripted(setup, counter_lines(setup, 1), [=](Core& /*core*/) {
    return Script{read(0), work, update(0)};
  });
}

std::unique_ptr<Builtin> make_starving_elder(Setup& setup) {
  constexpr std::uint32_t kLines = 8;
  const ScriptStep work = work_setting(setup, 100);
  Script script;
  for (std::uint32_t line = 0; line < kLines; ++line) {
    script.insert(script.end(), {read(line), work});
  }
  script.push_back(update(0));
  return elder_among_writers(setup, counter_lines(setup, kLines), kLines, script);
}

// All run the same transaction, with the conflict at its start and their own lines after it.
std::unique_ptr<Builtin> make_restart_convoy(Setup& setup) {
  const ScriptStep work = work_setting(setup, 100);
  return make_scripted(setup, counter_lines(setup, 1 + setup.platform.cores), [=](Core& core) {
    return Script{update(0), work, update(1 + core.id())};
  });
}

// No two cores share a line, so only the commits can keep them waiting.
std::unique_ptr<Builtin> make_serialized_commit(Setup& setup) {
  const ScriptStep work = work_setting(setup, 10);
  return make_scripted(setup, counter_lines(setup, setup.platform.cores), [=](Core& core) {
    return Script{update(core.id()), work};
  });
}

std::unique_ptr<Builtin> make_crossed_writers(Setup& setup) {
  const ScriptStep work = work_setting(setup, 100);
  return make_scripted(setup, counter_lines(setup, 2), [=](Core& core) {
    const std::uint32_t first = core.id() % 2;
    return Script{fetch_add(first), work, fetch_add(1 - first), read(first)};
  });
}

// For each line that the others write, the elder writes one more line of its set than the cache
// has ways.
std::unique_ptr<Builtin> make_overflowing_elder(Setup& setup) {
  const tb::Platform& platform = setup.platform;
  const std::uint32_t lines = setup.settings.number("lines", 20, 1, 4096);
  const Address way_bytes = platform.cache_bytes / platform.ways;
  const Address stride = (lines * platform.line_bytes + way_bytes - 1) / way_bytes * way_bytes;
  const Address start =
      setup.layout.record((platform.ways * stride + lines * platform.line_bytes) / 4);

  std::vector<Address> counters;
  Script script;
  for (std::uint32_t index = 0; index < (platform.ways + 1) * lines; ++index) {
    counters.push_back(start + index / lines * stride + index % lines * platform.line_bytes);
    script.push_back(update(index));
  }
  script.push_back(read(0));
  return elder_among_writers(setup, std::move(counters), lines, script);
}

}  // namespace atomesh::sim::workloads
