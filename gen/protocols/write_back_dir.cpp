// The directory of the write-back protocol. It knows nothing of transactions, except that a cache
// may refuse an invalidation, may keep a line that it writes back, and has a log.
#include "gen/protocols/dir_words.hpp"
#include "gen/protocols/protocol.hpp"
#include "gen/protocols/shared_rows.hpp"

namespace atomesh::gen {
namespace dir {
namespace {

// clang-format off
// A writer always gets the data, since its shared copy may die while it asks.
Rows requests() {
  return {
    {.name = "first_reader", .in = {I}, .on = {GetS},
     .then = {list::Only, memory::Read, answer::GrantE}, .next = M},
    {.name = "first_writer", .in = {I}, .on = {GetX},
     .then = {list::Only, memory::Read, answer::GrantM}, .next = M},
    {.name = "another_reader", .in = {S}, .on = {GetS},
     .then = {list::Add, memory::Read, answer::GrantS}},
    {.name = "sharer_writes", .in = {S}, .on = {GetX, Upgrade}, .when = listed && others,
     .then = {fanout::Full}, .next = SM_R},
    {.name = "stranger_writes", .in = {S}, .on = {GetX}, .when = !listed && others,
     .then = {fanout::Full}, .next = SM_R},
    {.name = "shared_by_nobody", .in = {S}, .on = {GetX}, .when = !listed && !others,
     .impossible = "a line in S has a sharer"},
    {.name = "upgrade_too_late", .in = {I, S, M}, .on = {Upgrade}, .when = !listed,
     .then = {answer::Retry}},
    {.name = "upgrade_by_owner", .in = {I, M}, .on = {Upgrade}, .when = listed,
     .impossible = "a listed cache is in S only if the entry is"},

    // The owner has evicted the line. What memory holds may be speculative, so it stays the owner.
    {.name = "owner_reads_again", .in = {M}, .on = {GetS}, .when = listed,
     .then = {memory::Read, answer::GrantE}},
    {.name = "owner_writes_again", .in = {M}, .on = {GetX}, .when = listed,
     .then = {memory::Read, answer::GrantM}},
    {.name = "ask_owner_to_share", .in = {M}, .on = {GetS}, .when = !listed,
     .then = {fanout::ReadOnly}, .next = MS_R},
    {.name = "ask_owner_to_drop", .in = {M}, .on = {GetX}, .when = !listed,
     .then = {fanout::Full}, .next = MM_R},
  };
}

// By now a dirty line that came with a reply is in memory.
Rows replies(const Guard& accepted) {
  return {
    {.name = "owner_shares", .in = {MS_R}, .on = {Replies}, .when = accepted && others,
     .then = {list::Add, memory::Read, answer::GrantS}, .next = S},
    {.name = "owner_was_gone", .in = {MS_R}, .on = {Replies}, .when = accepted && !others,
     .then = {list::Only, memory::Read, answer::GrantE}, .next = M},
    {.name = "copies_dropped", .in = {SM_R, MM_R}, .on = {Replies}, .when = accepted,
     .then = {list::Only, memory::Read, answer::GrantM}, .next = M},
  };
}

// A write-back that comes late has already been sent once, with the reply to an invalidation.
Rows write_backs(const std::vector<Event>& puts) {
  return {
    {.name = "write_back", .in = {M}, .on = {Put}, .when = listed,
     .then = {list::Remove, memory::Write, answer::Done}, .next = I},
    {.name = "late_write_back", .in = {I, S, M}, .on = puts, .when = !listed,
     .then = {answer::Done}},
    {.name = "write_back_by_sharer", .in = {I, S}, .on = puts, .when = listed,
     .impossible = "a cache that answers from its write-back buffer is struck"},
  };
}

// Whoever refused stays listed, and so does the requester if it was.
Rows transactions() {
  return {
    {.name = "sharer_refused", .in = {SM_R}, .on = {Replies}, .when = refused,
     .then = {answer::Refusal}, .next = S},
    {.name = "owner_refused", .in = {MS_R, MM_R}, .on = {Replies}, .when = refused,
     .then = {answer::Refusal}, .next = M},
    {.name = "sole_sharer_writes", .in = {S}, .on = {GetX, Upgrade}, .when = listed && !others,
     .then = {memory::Read, answer::GrantM}, .next = M},

    {.name = "sticky_write_back", .in = {M}, .on = {PutSticky}, .when = listed,
     .then = {memory::Write, answer::Done}},
  };
}

Rows no_refusals() {
  return {
    {.name = "sole_sharer", .in = {S}, .on = {GetX, Upgrade}, .when = listed && !others,
     .impossible = "only a refusal leaves a line in S with one sharer"},
  };
}
// clang-format on

Table write_back(bool transactional) {
  const std::vector<State> stable{I, S, M};
  const std::vector<State> transient{SM_R, MS_R, MM_R};
  const std::vector<Event> commands{GetS, GetX, Upgrade, Put};
  if (!transactional) {
    return table_of(stable, transient, commands,
                    requests() + replies({}) + write_backs({Put}) + no_refusals());
  }
  return table_of(stable, transient, commands + std::vector{PutSticky, LogRead, LogWrite},
                  requests() + replies(!refused) + write_backs({Put, PutSticky}) + transactions() +
                      log_traffic(I, {S, M}));
}

}  // namespace
}  // namespace dir

Table write_back_dir(const System& system) { return dir::write_back(system.tm); }

}  // namespace atomesh::gen
