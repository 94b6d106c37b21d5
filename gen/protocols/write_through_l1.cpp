// The L1 of the write-through protocol. The directory, not the cache, resolves conflicts.
#include "gen/protocols/l1_symbols.hpp"
#include "gen/protocols/protocol.hpp"
#include "gen/protocols/shared_rows.hpp"

namespace atomesh::gen {
namespace l1 {
namespace {

// clang-format off
// A store is looked up twice: to send it, and to bring the copy up to date once it is acknowledged.
// It allocates no line.
Rows writing_through(const Guard& plain, const Guard& unowned) {
  const Guard direct = plain && !bufferable;
  return {
    {.name = "load_hit", .in = {V}, .on = {Load}, .when = plain, .then = {access::Perform}},
    {.name = "load_miss", .in = {I}, .on = {Load}, .when = plain, .then = {miss::GetS}},

    {.name = "store_buffered", .in = {I, V}, .on = {Store}, .when = plain && bufferable,
     .then = {access::Buffer}},
    {.name = "store_sent", .in = {I, V}, .on = {Store}, .when = direct && !acked,
     .then = {access::Send}},
    {.name = "store_acked", .in = {V}, .on = {Store}, .when = direct && acked,
     .then = {access::Perform}},
    {.name = "store_acked_absent", .in = {I}, .on = {Store}, .when = direct && acked,
     .then = {access::Complete}},

    {.name = "replace_nothing", .in = {I}, .on = {Replace}},
    {.name = "evict", .in = {V}, .on = {Replace}, .when = unowned, .next = I},
    {.name = "fill", .in = {I}, .on = {GrantS}, .then = {miss::Granted}, .next = V},
    {.name = "fill_twice", .in = {V}, .on = {GrantS}, .impossible = "a load of a valid line hits"},

    {.name = "ack_stale", .in = {I}, .on = {Inval}, .then = {snoop_rsp::Ack}},
    {.name = "drop", .in = {V}, .on = {Inval}, .when = unowned, .then = {snoop_rsp::Ack},
     .next = I},
  };
}

// R means that the transaction owns the line. Without R even a valid line misses, since a hit would
// bypass the directory. Stores stay in the cache, and memory keeps the old values.
Rows taking_lines() {
  const Guard unowned = in_tx && !read;
  return {
    {.name = "tx_load_hit", .in = {V}, .on = {Load}, .when = in_tx && read,
     .then = {access::Perform}},
    {.name = "tx_store_hit", .in = {V}, .on = {Store}, .when = in_tx && read,
     .then = {access::Perform, rw_bits::Written}},
    {.name = "marked_but_absent", .in = {I}, .on = {Load, Store}, .when = in_tx && read,
     .impossible = "evicting a line clears its R bit"},
    {.name = "take", .in = {I, V}, .on = {Load, Store}, .when = unowned && !log_full && log_ready,
     .then = {miss::Take}},
    {.name = "log_waits", .in = {I, V}, .on = {Load, Store},
     .when = unowned && !log_full && !log_ready, .stall = true},
    {.name = "log_overruns", .in = {I, V}, .on = {Load, Store}, .when = unowned && log_full,
     .then = {tx::Capacity}},

    {.name = "taken", .in = {I, V}, .on = {GrantT},
     .then = {miss::Granted, line::Log, rw_bits::Read}, .next = V},
    {.name = "taken_before", .in = {I}, .on = {GrantE}, .then = {miss::Granted, rw_bits::Read},
     .next = V},
    {.name = "victim", .in = {I}, .on = {Cycle}, .then = {miss::Ended, tx::Cycle}},
    {.name = "copy_of_owned_line", .in = {V}, .on = {GrantE, Cycle},
     .impossible = "only the owner has a copy of an owned line, and that copy has R"},
    {.name = "drop_owned", .in = {V}, .on = {Inval}, .when = read,
     .impossible = "requests for an owned line wait at the directory"},

    // The transaction still owns a line that it has only read, after it evicts that line.
    {.name = "evict_read", .in = {V}, .on = {Replace}, .when = read && !written,
     .then = {rw_bits::Clear}, .next = I},
    {.name = "evict_written", .in = {V}, .on = {Replace}, .when = read && written,
     .then = {rw_bits::Clear, tx::Capacity}, .next = I},

    {.name = "locate_waiting", .in = {I, V}, .on = {Locate}, .when = missing,
     .then = {snoop_rsp::Waiting}},
    {.name = "locate_running", .in = {I, V}, .on = {Locate}, .when = !missing,
     .then = {snoop_rsp::Ack}},
  };
}

// The log names each owned line once.
Rows releasing_lines() {
  return {
    {.name = "commit_line", .in = {V}, .on = {Publish}, .when = written,
     .then = {line::Commit, rw_bits::Clear}},
    {.name = "discard_line", .in = {V}, .on = {Undo}, .when = written,
     .then = {line::Release, rw_bits::Clear}, .next = I},
    {.name = "release_read", .in = {V}, .on = {Publish, Undo}, .when = !written,
     .then = {line::Release, rw_bits::Clear}},
    {.name = "release_evicted", .in = {I}, .on = {Publish, Undo}, .then = {line::Release}},
  };
}
// clang-format on

Table write_through(bool transactional) {
  const std::vector<State> states{I, V};
  const std::vector<Event> events{Load, Store, Replace, Inval, GrantS};
  if (!transactional) return {"l1", symbols(), {states, events}, writing_through({}, {})};
  return {"l1",
          symbols(),
          {states, events + std::vector{GrantT, GrantE, Cycle, Locate, Publish, Undo, Preempt}},
          writing_through(!in_tx, !read) + taking_lines() + releasing_lines() + preemption(states)};
}

}  // namespace
}  // namespace l1

Table write_through_l1(const System& system) { return l1::write_through(system.tm); }

}  // namespace atomesh::gen
