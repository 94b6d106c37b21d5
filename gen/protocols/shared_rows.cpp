#include "gen/protocols/shared_rows.hpp"

#include <algorithm>

#include "gen/protocols/dir_symbols.hpp"
#include "gen/protocols/l1_symbols.hpp"

namespace atomesh::gen {

Rows only_if(const Guard& guard, const std::vector<Event>& events, Rows rows) {
  for (Row& row : rows) {
    if (std::ranges::find_first_of(row.on, events) != row.on.end()) row.when = row.when && guard;
  }
  return rows;
}

}  // namespace atomesh::gen

// clang-format off
namespace atomesh::gen::l1 {

Rows preemption(const std::vector<State>& states) {
  return {
    {.name = "preempted", .in = states, .on = {Preempt}, .when = in_tx, .then = {tx::Serial}},
    {.name = "nothing_to_preempt", .in = states, .on = {Preempt}, .when = !in_tx},
  };
}

// A release sends no message, and the cache keeps its copy. A line in a set with Ov keeps R: the
// transaction may have written it before it overflowed, and Ov covers the whole set anyway.
Rows early_release(const std::vector<State>& read_in, const std::vector<State>& others,
                   const std::optional<State>& next, bool overflows) {
  const Guard only_read = read && !written;
  Rows rows{
    {.name = "release_line", .in = read_in, .on = {Release},
     .when = overflows ? only_read && !overflowed : only_read,
     .then = {access::Respond, rw_bits::Release}, .next = next},
    {.name = "keep_written", .in = read_in, .on = {Release}, .when = read && written,
     .then = {access::Respond}},
    {.name = "nothing_to_release", .in = read_in + others, .on = {Release}, .when = !read,
     .then = {access::Respond}},
    {.name = "stray_read_bit", .in = others, .on = {Release}, .when = read,
     .impossible = "a line in this state has no R bit"},
  };
  if (overflows) {
    rows.push_back({.name = "keep_overflowed", .in = read_in, .on = {Release},
                    .when = only_read && overflowed, .then = {access::Respond}});
  }
  return rows;
}

}  // namespace atomesh::gen::l1

namespace atomesh::gen::dir {

Rows log_traffic(const State& cleared, const std::vector<State>& other_stable) {
  return {
    {.name = "log_read", .in = {cleared}, .on = {LogRead}, .then = {memory::Read, response::Data}},
    {.name = "log_write", .in = {cleared}, .on = {LogWrite},
     .then = {memory::Write, response::Done}},
    {.name = "log_cached", .in = other_stable, .on = {LogRead, LogWrite},
     .impossible = "a log has no directory entries"},
  };
}

Table table_of(const std::vector<State>& stable, const std::vector<State>& transient,
               const std::vector<Event>& commands, const Rows& rows) {
  const Rows one_at_a_time{
    {.name = "command_while_busy", .in = transient, .on = commands + std::vector{Unknown},
     .impossible = "a bank serves one command at a time"},
    {.name = "stray_replies", .in = stable, .on = {Replies},
     .impossible = "no invalidation was sent"},
    {.name = "unknown_command", .in = stable, .on = {Unknown},
     .impossible = "no cache sends this pktid"},
  };
  return {"dir", symbols(), {stable + transient, commands + std::vector{Replies, Unknown}},
          rows + one_at_a_time};
}

}  // namespace atomesh::gen::dir
// clang-format on
