// The one description of a System's members. Flags, TOML, JSON, help and manual all come from it.
//
// To add a key: add its member, with its default, to System, and its entry here. A limit that
// depends on other keys goes in rules.cpp.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include <boost/hana/concat.hpp>
#include <boost/hana/concept/struct.hpp>
#include <boost/hana/for_each.hpp>
#include <boost/hana/fuse.hpp>
#include <boost/hana/pair.hpp>
#include <boost/hana/tuple.hpp>
#include <boost/hana/unpack.hpp>

#include "gen/config/catalog.hpp"
#include "gen/config/domains.hpp"
#include "gen/config/memory_image.hpp"
#include "gen/config/policy.hpp"
#include "gen/config/system.hpp"

namespace atomesh::gen {

struct KeyNotes {
  std::string_view limit;    ///< What rules.cpp asks for beyond the domain.
  std::string_view initial;  ///< The rule for the default, if it is not the member's own value.
};

template <typename Domain>
struct Key {
  std::string_view name;
  std::string_view meaning;
  Domain domain;
  KeyNotes notes;

  [[nodiscard]] std::string allowed() const {
    return domain.allowed() + (notes.limit.empty() ? "" : ", ") + std::string(notes.limit);
  }
};

template <typename Value, typename Domain>
auto make_key(Value System::*member, std::string_view name, std::string_view meaning, Domain domain,
              KeyNotes notes = {}) {
  return boost::hana::make_pair(Key<Domain>{name, meaning, std::move(domain), notes},
                                std::mem_fn(member));
}

constexpr Range powers_of_two(std::uint32_t least, std::uint32_t most) {
  return {.least = least, .most = most, .powers_of_two = true};
}

inline auto transaction_keys() {
  return boost::hana::make_tuple(
      make_key(&System::protocol, "protocol", "Coherence and versioning protocol",
               Choice{protocols()}),
      make_key(&System::tm, "tm", "Transactions; off leaves plain coherence", Switch{}),
      make_key(&System::policy, "policy", "Who wins a conflict", PolicyChoice{},
               {.limit = "not for write-through or lazy",
                .initial = "writer-wins; passive for herlihy-moss"}),
      make_key(&System::policy_pause, "policy-pause",
               "Cycles that a requester which must wait pauses for, at first",
               Count{{0, support::kMebi - 1}}),
      make_key(&System::policy_pause_max, "policy-pause-max",
               "Cycles at which that pause stops doubling", Count{{0, support::kMebi - 1}}),
      make_key(&System::policy_retries, "policy-retries", "Refusals that polite puts up with",
               Count{{0, 65535}}),
      make_key(&System::policy_timeout, "policy-timeout",
               "Cycles of patience, at first, in greedy-ft and the timestamp policies",
               Count{{2, support::kMebi - 1}}),
      make_key(&System::win_bonus, "win-bonus",
               "What experience adds for a win, beside the loser's score", Count{{0, 65535}}),
      make_key(&System::loss_bonus, "loss-bonus", "What experience adds for a loss",
               Count{{0, 65535}}),
      make_key(&System::score_bits, "score-bits",
               "Bits in a policy's scores and counts, which saturate", Count{{1, 30}}),
      make_key(&System::stamp_bits, "stamp-bits", "Bits in the stamp by which a policy tells age",
               Count{{2, 31}}),
      make_key(&System::promise_cycles, "promise-cycles",
               "Cycles that a loser keeps a line for a winner that does not return",
               Count{{1, support::kMebi - 1}}, {.initial = "cores + 4 round trips"}),
      make_key(&System::backoff, "backoff", "Wait a random time before a retry", Switch{},
               {.initial = "on; off for lazy"}),
      make_key(&System::backoff_base, "backoff-base",
               "Cycles in the backoff window, which doubles with each abort",
               Count{powers_of_two(2, support::kMebi)}, {.limit = "at most backoff-max"}),
      make_key(&System::backoff_max, "backoff-max", "Cycles at which the window stops doubling",
               Count{powers_of_two(2, support::kMebi)}),
      make_key(&System::commit, "commit", "How a lazy protocol orders its commits",
               Choice{commit_schemes()}),
      make_key(&System::commit_slots, "commit-slots",
               "Commits that signature and tid allow at once", Count{powers_of_two(2, 64)}),
      make_key(&System::signature_bits, "signature-bits",
               "Bits in the signature of a read set or a write set",
               Count{powers_of_two(32, 2048)}),
      make_key(&System::speculative_lines, "speculative-lines",
               "Lines that a transaction may write under lazy, or touch under herlihy-moss",
               Count{{1, 256}}),
      make_key(&System::nesting, "nesting", "What an inner transaction does",
               Choice{{{"flat"}, {"closed"}, {"open"}}}, {.limit = "the last two for write-back"}),
      make_key(&System::nesting_depth, "nesting-depth",
               "Levels that are closed or open; deeper ones are flat", Count{{2, 8}}),
      make_key(&System::nesting_retries, "nesting-retries",
               "Conflicts in a row that abort just a child, before one aborts all",
               Count{{0, 65535}}),
      make_key(&System::serial_after, "serial-after",
               "Aborts in a row before serial mode; 0 is never", Count{{0, 65535}},
               {.initial = "10 + cores / 2"}),
      make_key(&System::serial_grace, "serial-grace",
               "Cycles that serial mode lets other transactions finish in",
               Count{{0, support::kMebi - 1}}));
}

inline auto platform_keys() {
  return boost::hana::make_tuple(
      make_key(&System::cores, "cores", "Core ports, each with its own cache", Count{{1, 1024}}),
      make_key(
          &System::banks, "banks", "Memory banks, each with its directory", Count{{1, 4096}},
          {.initial = "one for each core; 1 for write-through or a bus; cores + 3 for regions"}),
      make_key(&System::placement, "placement", "How lines are spread over the banks",
               Choice{{{"interleaved"}, {"regions"}}}, {.limit = "regions with cores + 3 banks"}),
      make_key(&System::code_size, "code-size", "Bytes in the region for code, from address 0",
               Size{{4, kMostBytes}}, {.limit = "in whole lines", .initial = "memory-size / 8"}),
      make_key(&System::data_size, "data-size", "Bytes in the next region, for static data",
               Size{{4, kMostBytes}}, {.limit = "in whole lines", .initial = "memory-size / 8"}),
      make_key(&System::stack_size, "stack-size",
               "Bytes in each core's stack, at the top of memory",
               Size{powers_of_two(4, kMostBytes)},
               {.limit = "at least a line", .initial = "memory-size / 8 in all, up to 8M each"}),
      make_key(&System::network, "network", "What joins caches and banks",
               Choice{{{"mesh"}, {"bus"}}}, {.limit = "a bus for up to 64 cores"}),
      make_key(
          &System::mesh, "mesh", "Columns and rows; node i holds core i and bank i", Grid{4096},
          {.limit = "no fewer than cores or banks, not for a bus", .initial = "nearly square"}),
      make_key(&System::hop_cycles, "hop-cycles", "Cycles from one router to the next",
               Count{{1, 64}}, {.limit = "not for a bus"}),
      make_key(&System::fifo_depth, "fifo-depth", "Flits that each queue of the network holds",
               Count{{2, 256}}),
      make_key(&System::cache_size, "cache-size", "Bytes in each data cache",
               Size{powers_of_two(8, support::kMebi)},
               {.limit = "at least 2 lines and 1 for each way"}),
      make_key(
          &System::icache_size, "icache-size", "Bytes in each instruction cache; 0 is none",
          Size{{0, support::kMebi}},
          {.limit = "0 or a power of two, at least 2 lines", .initial = "0; 16K for a program"}),
      make_key(&System::ways, "ways", "Associativity of the data cache",
               Count{powers_of_two(1, 4)}),
      make_key(&System::line_words, "line-words", "32-bit words in a line",
               Count{powers_of_two(1, 16)}),
      make_key(&System::write_buffer, "write-buffer",
               "Words in the write buffer; 0 gives sequential consistency", Count{{0, 64}}),
      make_key(&System::memory, "memory", "What holds a bank's contents",
               Choice{{{"sram"}, {"axi"}}}),
      make_key(&System::memory_size, "memory-size", "Bytes that a workload may address, from 0",
               Size{{4, kMostBytes}}, {.limit = "in whole lines"}),
      make_key(&System::memory_latency, "memory-latency", "Cycles that a bank's memory takes",
               Count{{1, 65535}}),
      make_key(&System::memory_init, "memory-init", "What memory starts with", ImageFile{}),
      make_key(&System::directory_cache, "directory-cache",
               "Directory entries that a bank keeps on chip, with axi",
               Count{powers_of_two(2, support::kMebi)}),
      make_key(&System::dram_base, "dram-base", "Where the DRAM starts on AXI", PageAddress{}),
      make_key(&System::dram_size, "dram-size",
               "Bytes of DRAM that the design must fit in; 0 is as many as it needs", BusSize{}),
      make_key(&System::devices, "devices", "A plain VCI port for uncached accesses", Switch{}),
      make_key(&System::log_size, "log-size", "Bytes in each core's log", Size{{4, kMostBytes}},
               {.limit = "in whole words, at least one entry"}),
      make_key(&System::log_buffer, "log-buffer", "Words of the log that stay on chip",
               Count{powers_of_two(4, 4096)}, {.limit = "at least 2 lines"}),
      make_key(&System::prefix, "prefix", "Start of every module and macro name", Identifier{32}));
}

inline auto system_keys() { return boost::hana::concat(transaction_keys(), platform_keys()); }

}  // namespace atomesh::gen

/// Makes System a Hana Struct, whose keys are the descriptions above.
template <>
struct boost::hana::accessors_impl<atomesh::gen::System> {
  static auto apply() { return atomesh::gen::system_keys(); }
};

namespace atomesh::gen {

/// Calls `visit(key, member)` for each member of a System, const or not.
template <typename AnySystem, typename Visit>
void for_each_key(AnySystem& system, Visit visit) {
  boost::hana::for_each(
      boost::hana::accessors<System>(),
      boost::hana::fuse([&](const auto& key, const auto& member) { visit(key, member(system)); }));
}

/// Whether System can be initialized from one more value than it has keys.
struct AnyValue {
  template <typename Value>
  operator Value() const;  // NOLINT(google-explicit-constructor)
};
template <typename... Keys>
constexpr bool has_member_without_key(const boost::hana::tuple<Keys...>*) {
  return requires { System{(static_cast<void>(sizeof(Keys)), AnyValue{})..., AnyValue{}}; };
}
static_assert(!has_member_without_key(static_cast<decltype(system_keys())*>(nullptr)));

}  // namespace atomesh::gen
