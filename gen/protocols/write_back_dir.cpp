// The directory of the write-back protocol. It knows nothing of transactions, except that a cache
// may refuse an invalidation, may stay the owner of a line that it writes back, and has a log.
#include "gen/protocols/dir_symbols.hpp"
#include "gen/protocols/mesi_rows.hpp"
#include "gen/protocols/protocol.hpp"
#include "gen/protocols/shared_rows.hpp"

namespace atomesh::gen {
namespace dir {
namespace {

// clang-format off
Rows no_refusals() {
  return {
    {.name = "sole_sharer", .in = {S}, .on = {GetX, Upgrade}, .when = is_sharer && !others,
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
                    requests() + snoop_responses({}) + write_backs({Put}) + no_refusals());
  }
  return table_of(stable, transient, commands + std::vector{PutSticky, LogRead, LogWrite},
                  requests() + snoop_responses(!refused) + write_backs({Put, PutSticky}) +
                      refusals() + Rows{sole_sharer_writes(), sticky_write_back()} +
                      log_traffic(I, {S, M}));
}

}  // namespace
}  // namespace dir

Table write_back_dir(const System& system) { return dir::write_back(system.tm); }

}  // namespace atomesh::gen
