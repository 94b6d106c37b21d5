// The directory's rows of MESI.
#include "gen/protocols/dir_symbols.hpp"
#include "gen/protocols/mesi_rows.hpp"

// clang-format off
namespace atomesh::gen::dir {

// A writer always gets the data, since its shared copy may be invalidated while its request is in
// flight.
Rows requests(bool owner_may_share) {
  const std::vector<State> unshared = owner_may_share ? std::vector{I} : std::vector{I, M};
  return {
    {.name = "first_reader", .in = {I}, .on = {GetS},
     .then = {sharers::Only, memory::Read, response::GrantE}, .next = M},
    {.name = "first_writer", .in = {I}, .on = {GetX},
     .then = {sharers::Only, memory::Read, response::GrantM}, .next = M},
    {.name = "another_reader", .in = {S}, .on = {GetS},
     .then = {sharers::Add, memory::Read, response::GrantS}},
    {.name = "sharer_writes", .in = {S}, .on = {GetX, Upgrade}, .when = is_sharer && others,
     .then = {fanout::Full}, .next = SM_R},
    {.name = "stranger_writes", .in = {S}, .on = {GetX}, .when = !is_sharer && others,
     .then = {fanout::Full}, .next = SM_R},
    {.name = "shared_by_nobody", .in = {S}, .on = {GetX}, .when = !is_sharer && !others,
     .impossible = "a line in S has a sharer"},
    {.name = "upgrade_too_late", .in = {I, S, M}, .on = {Upgrade}, .when = !is_sharer,
     .then = {response::Retry}},
    {.name = "upgrade_by_owner", .in = unshared, .on = {Upgrade}, .when = is_sharer,
     .impossible = "a sharer has the line in S only if the entry is in S"},

    // The owner has evicted the line. Memory may hold speculative data, so the cache stays the
    // owner.
    {.name = "owner_reads_again", .in = {M}, .on = {GetS}, .when = is_sharer,
     .then = {memory::Read, response::GrantE}},
    {.name = "owner_writes_again", .in = {M}, .on = {GetX}, .when = is_sharer,
     .then = {memory::Read, response::GrantM}},
    {.name = "ask_owner_to_share", .in = {M}, .on = {GetS}, .when = !is_sharer,
     .then = {fanout::ReadOnly}, .next = MS_R},
    {.name = "ask_owner_to_drop", .in = {M}, .on = {GetX}, .when = !is_sharer,
     .then = {fanout::Full}, .next = MM_R},
  };
}

// Dirty data that came with a snoop response is already in memory.
Rows snoop_responses(const Guard& accepted) {
  return {
    {.name = "owner_shares", .in = {MS_R}, .on = {Replies}, .when = accepted && others,
     .then = {sharers::Add, memory::Read, response::GrantS}, .next = S},
    {.name = "owner_was_gone", .in = {MS_R}, .on = {Replies}, .when = accepted && !others,
     .then = {sharers::Only, memory::Read, response::GrantE}, .next = M},
    {.name = "copies_dropped", .in = {SM_R, MM_R}, .on = {Replies}, .when = accepted,
     .then = {sharers::Only, memory::Read, response::GrantM}, .next = M},
  };
}

// The data of a late write-back has already arrived with a snoop response.
Rows write_backs(const std::vector<Event>& puts, const std::vector<State>& ownerless) {
  return {
    {.name = "write_back", .in = {M}, .on = {Put}, .when = is_sharer,
     .then = {sharers::Remove, memory::Write, response::Done}, .next = I},
    {.name = "late_write_back", .in = std::vector{I, S, M} + ownerless, .on = puts,
     .when = !is_sharer, .then = {response::Done}},
    {.name = "write_back_by_sharer", .in = std::vector{I, S} + ownerless, .on = puts,
     .when = is_sharer,
     .impossible = "a cache that responds from its write-back buffer stops being a sharer"},
  };
}

// A cache that refused stays a sharer, and so does the requester if it was one.
Rows refusals() {
  return {
    {.name = "sharer_refused", .in = {SM_R}, .on = {Replies}, .when = refused,
     .then = {response::Refusal}, .next = S},
    {.name = "owner_refused", .in = {MS_R, MM_R}, .on = {Replies}, .when = refused,
     .then = {response::Refusal}, .next = M},
  };
}

Row sole_sharer_writes() {
  return {.name = "sole_sharer_writes", .in = {S}, .on = {GetX, Upgrade},
          .when = is_sharer && !others, .then = {memory::Read, response::GrantM}, .next = M};
}

Row sticky_write_back() {
  return {.name = "sticky_write_back", .in = {M}, .on = {PutSticky}, .when = is_sharer,
          .then = {memory::Write, response::Done}};
}

}  // namespace atomesh::gen::dir
// clang-format on
