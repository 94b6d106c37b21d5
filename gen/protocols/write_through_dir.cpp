// The directory of the write-through protocol: memory is always up to date, stores and atomics are
// performed here, and a transaction owns each line that it touches until it ends.
#include "gen/protocols/dir_symbols.hpp"
#include "gen/protocols/protocol.hpp"
#include "gen/protocols/shared_rows.hpp"

namespace atomesh::gen {
namespace dir {
namespace {

// clang-format off
// A write takes effect once every other copy is gone. The writer's own copy stays.
Rows plain_accesses(const std::vector<State>& stable) {
  const std::vector<Action> store{memory::Write, response::Done};
  const std::vector<Action> atomic{memory::Modify, response::Old};
  const std::vector<Action> conditional{memory::Write, response::Success};
  return {
    {.name = "read", .in = {V}, .on = {GetS},
     .then = {sharers::Add, memory::Read, response::GrantS}},

    {.name = "store_alone", .in = {V}, .on = {Store}, .when = !others, .then = store},
    {.name = "store_shared", .in = {V}, .on = {Store}, .when = others,
     .then = {fanout::Full}, .next = VS_R},
    {.name = "store_after_replies", .in = {VS_R}, .on = {Replies}, .then = store, .next = V},

    {.name = "atomic_alone", .in = {V}, .on = {Atomic}, .when = !others, .then = atomic},
    {.name = "atomic_shared", .in = {V}, .on = {Atomic}, .when = others,
     .then = {fanout::Full}, .next = VA_R},
    {.name = "atomic_after_replies", .in = {VA_R}, .on = {Replies}, .then = atomic, .next = V},

    // If another core has written since the load-linked, the requester is no longer a sharer.
    {.name = "sc_alone", .in = {V}, .on = {Conditional}, .when = is_sharer && !others,
     .then = conditional},
    {.name = "sc_shared", .in = {V}, .on = {Conditional}, .when = is_sharer && others,
     .then = {fanout::Full}, .next = VC_R},
    {.name = "sc_after_replies", .in = {VC_R}, .on = {Replies}, .then = conditional, .next = V},
    {.name = "sc_too_late", .in = stable, .on = {Conditional}, .when = !is_sharer,
     .then = {response::Failure}},
  };
}

// The owner is the only sharer. A Take from the wait queue may have left other commands there.
Rows ownership() {
  const std::vector<Action> grant{sharers::Only, memory::Read, response::GrantT};
  return {
    {.name = "take_alone", .in = {V}, .on = {Take}, .when = !others && !woken,
     .then = grant, .next = T},
    {.name = "hand_over", .in = {V}, .on = {Take}, .when = !others && woken,
     .then = grant, .next = TW},
    {.name = "take_shared", .in = {V}, .on = {Take}, .when = others,
     .then = {fanout::Full}, .next = VT_R},
    {.name = "take_after_replies", .in = {VT_R}, .on = {Replies}, .when = !woken,
     .then = grant, .next = T},
    {.name = "hand_over_after_replies", .in = {VT_R}, .on = {Replies}, .when = woken,
     .then = grant, .next = TW},
    {.name = "owner_takes_again", .in = {T, TW}, .on = {Take}, .when = is_sharer,
     .then = {memory::Read, response::GrantE}},
    {.name = "plain_access_by_owner", .in = {T, TW}, .on = {GetS, Store, Atomic, Conditional},
     .when = is_sharer, .impossible = "a transaction releases its lines before its core continues"},

    {.name = "wait", .in = {T, TW}, .on = {GetS, Store, Atomic, Take}, .when = !is_sharer,
     .then = {queue::Park}, .next = TW},
    {.name = "break_cycle", .in = {TW}, .on = {Victim}, .then = {response::Cycle}},
    {.name = "victim_not_waiting", .in = {V, T}, .on = {Victim},
     .impossible = "a line with waiting commands is in TW"},
  };
}

// The former owner stays a sharer, as it keeps its copy.
Rows releases() {
  return {
    {.name = "commit", .in = {T}, .on = {Commit}, .when = is_sharer,
     .then = {memory::Write, response::Done}, .next = V},
    {.name = "commit_and_wake", .in = {TW}, .on = {Commit}, .when = is_sharer,
     .then = {memory::Write, queue::Wake, response::Done}, .next = V},
    {.name = "release", .in = {T}, .on = {Release}, .when = is_sharer,
     .then = {response::Done}, .next = V},
    {.name = "release_and_wake", .in = {TW}, .on = {Release}, .when = is_sharer,
     .then = {queue::Wake, response::Done}, .next = V},
    {.name = "release_by_stranger", .in = {T, TW}, .on = {Commit, Release}, .when = !is_sharer,
     .impossible = "a log names only lines that its transaction owns, once each"},
    {.name = "release_unowned", .in = {V}, .on = {Commit, Release},
     .impossible = "a log names only lines that its transaction owns, once each"},
  };
}
// clang-format on

Table write_through(bool transactional) {
  const std::vector<State> transient{VS_R, VA_R, VC_R};
  const std::vector<Event> commands{GetS, Store, Atomic, Conditional};
  if (!transactional) return table_of({V}, transient, commands, plain_accesses({V}));
  const std::vector<State> stable{V, T, TW};
  return table_of(stable, transient + std::vector{VT_R},
                  commands + std::vector{Take, Commit, Release, Victim, LogRead, LogWrite},
                  plain_accesses(stable) + ownership() + releases() + log_traffic(V, {T, TW}));
}

}  // namespace
}  // namespace dir

Table write_through_dir(const System& system) { return dir::write_through(system.tm); }

}  // namespace atomesh::gen
