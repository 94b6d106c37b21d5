#include "gen/protocols/eager_rows.hpp"

#include "gen/protocols/l1_symbols.hpp"
#include "gen/protocols/shared_rows.hpp"

namespace atomesh::gen::l1 {
namespace {

/// The guards under which a conflict ends as under `writer-wins`. For that policy they are empty.
struct Decisions {
  Guard holder_wins;
  Guard holder_loses;
  Guard must_abort;
};

// clang-format off
// A writer wins against readers, and refuses all requests for its written lines until it has
// committed or rolled back.
Rows writer_wins(const Guard& no_ov, const Decisions& decision, const std::vector<Event>& nacks) {
  const Guard reader = no_ov && !written && read && decision.holder_loses;
  return {
    {.name = "refuse_written", .in = {M}, .on = {Downgrade, Inval},
     .when = no_ov && written && decision.holder_wins, .then = {snoop_rsp::Nack}},
    {.name = "written_but_clean", .in = {S, E}, .on = {Downgrade, Inval},
     .when = no_ov && written, .impossible = "W is set together with M"},
    {.name = "yield_clean", .in = {S, E}, .on = {Inval}, .when = reader,
     .then = {snoop_rsp::Ack, tx::Conflict}, .next = I},
    {.name = "yield_dirty", .in = {M}, .on = {Inval}, .when = reader,
     .then = {snoop_rsp::Ack, line::Supply, tx::Conflict}, .next = I},

    {.name = "tx_refused", .in = {I, S}, .on = {Nack}, .when = in_tx && decision.must_abort,
     .then = {miss::Ended, tx::Conflict}},
    {.name = "plain_refused", .in = {I, S}, .on = nacks, .when = !in_tx, .then = {miss::Refused}},
    {.name = "stray_refusal", .in = {E, M, MI_A}, .on = nacks,
     .impossible = "only a line in I or S can have an outstanding miss"},
  };
}

Rows overflow_refusals(const Decisions& decision) {
  return {
    {.name = "refuse_overflowed", .in = {I, S, E, M, MI_A}, .on = {Downgrade, Inval},
     .when = overflowed && decision.holder_wins, .then = {snoop_rsp::NackOverflow}},
    {.name = "tx_refused_overflow", .in = {I, S}, .on = {NackOverflow},
     .when = in_tx && decision.must_abort, .then = {miss::Ended, tx::Overflow}},
  };
}

// The outcomes that only a policy module can choose. A loser that has written the line, or may
// have, keeps it until its rollback ends.
Rows policy_module_rows(const Guard& no_ov, const std::vector<Event>& nacks) {
  return {
    {.name = "refuse_read", .in = {S, E, M}, .on = {Inval},
     .when = no_ov && !written && read && holder_wins, .then = {snoop_rsp::Nack}},
    {.name = "yield_written", .in = {M}, .on = {Downgrade, Inval},
     .when = no_ov && written && !holder_wins, .then = {snoop_rsp::Retry, tx::Conflict}},
    {.name = "tx_tries_again", .in = {I, S}, .on = nacks, .when = in_tx && !must_abort,
     .then = {miss::Refused}},
  };
}

Row overflow_yields() {
  return {.name = "yield_overflowed", .in = {I, S, E, M, MI_A}, .on = {Downgrade, Inval},
          .when = overflowed && !holder_wins, .then = {snoop_rsp::Retry, tx::Overflow}};
}

// A loser holds the line for the winner. Otherwise other cores could keep taking the line before
// the winner's next request arrives.
Row line_hold() {
  return {.name = "keep_promise", .in = {I, S, E, M, MI_A}, .on = {Downgrade, Inval},
          .when = line_held, .then = {snoop_rsp::Retry}};
}

}  // namespace

Rows transactional_hits() {
  return {
    {.name = "tx_load_hit", .in = {S, E, M}, .on = {Load}, .when = in_tx,
     .then = {access::Perform, rw_bits::Read}},
    {.name = "tx_store_hit", .in = {M}, .on = {Store}, .when = in_tx && written,
     .then = {access::Perform}},
    {.name = "tx_store_clean", .in = {E}, .on = {Store}, .when = in_tx && written,
     .impossible = "W is set together with M"},
  };
}
// clang-format on

Rows eager_conflicts(const Scope& scope, bool has_module, bool overflows) {
  const std::vector<Event> nacks = overflows ? std::vector{Nack, NackOverflow} : std::vector{Nack};
  const Decisions decision =
      has_module ? Decisions{holder_wins, !holder_wins, must_abort} : Decisions{};
  Rows rows = invalidations(scope) + writer_wins(scope.no_ov, decision, nacks);
  if (overflows) rows = std::move(rows) + overflow_refusals(decision);
  if (!has_module) return lost_upgrades() + rows;

  rows = std::move(rows) + policy_module_rows(scope.no_ov, nacks);
  if (overflows) rows.push_back(overflow_yields());
  return only_if(!line_held, {Downgrade, Inval}, rows) + Rows{line_hold(), retry_of_any_miss()};
}

}  // namespace atomesh::gen::l1
