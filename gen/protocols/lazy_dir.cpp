// The directory of the lazy protocol: MESI, and locks that make a commit atomic across banks.
#include "gen/protocols/dir_symbols.hpp"
#include "gen/protocols/mesi_rows.hpp"
#include "gen/protocols/protocol.hpp"
#include "gen/protocols/shared_rows.hpp"

namespace atomesh::gen {
namespace dir {
namespace {

// clang-format off
// A committer that is not a sharer has had the line invalidated, and so is doomed. No transaction
// therefore waits for a lock: taking the lock has doomed every rival for the line.
Rows locking_lines() {
  return {
    {.name = "lock_shared", .in = {S, M}, .on = {Mark}, .when = is_sharer && others,
     .then = {fanout::Full}, .next = SL_R},
    {.name = "lock_alone", .in = {S, M}, .on = {Mark}, .when = is_sharer && !others,
     .then = {response::Done}, .next = L},
    {.name = "locked", .in = {SL_R}, .on = {Replies}, .then = {response::Done}, .next = L},
    {.name = "lock_too_late", .in = {I, S, M, L}, .on = {Mark}, .when = !is_sharer,
     .then = {response::Done}},
    {.name = "lock_twice", .in = {I, L}, .on = {Mark}, .when = is_sharer,
     .impossible = "the speculative buffer holds each line once"},

    {.name = "commit", .in = {L}, .on = {Commit}, .when = is_sharer,
     .then = {memory::Write, response::Done}, .next = S},
    {.name = "unlock", .in = {L}, .on = {Release}, .when = is_sharer, .then = {response::Done},
     .next = S},
    {.name = "nothing_to_unlock", .in = {I, S, M, L}, .on = {Release}, .when = !is_sharer,
     .then = {response::Done}},
    {.name = "commit_by_stranger", .in = {I, S, M, L}, .on = {Commit}, .when = !is_sharer,
     .impossible = "a transaction that has lost a line does not commit"},
    {.name = "never_locked", .in = {I, S, M}, .on = {Commit, Release}, .when = is_sharer,
     .impossible = "a sharer's Mark always locks the line"},

    {.name = "retry_while_locked", .in = {L}, .on = {GetS, GetX, Upgrade},
     .then = {response::Retry}},

    // A line goes from T to S, even if the directory has its cache as the owner.
    {.name = "owner_upgrades", .in = {M}, .on = {Upgrade}, .when = is_sharer,
     .then = {memory::Read, response::GrantM}},
  };
}
// clang-format on

Table with_locks() {
  return table_of({I, S, M, L}, {SM_R, MS_R, MM_R, SL_R},
                  {GetS, GetX, Upgrade, Put, PutSticky, Mark, Commit, Release},
                  requests(/*owner_may_share=*/true) + snoop_responses({}) +
                      write_backs({Put, PutSticky}, {L}) +
                      Rows{sole_sharer_writes(), sticky_write_back()} + locking_lines());
}

}  // namespace
}  // namespace dir

Table lazy_dir() { return dir::with_locks(); }

}  // namespace atomesh::gen
