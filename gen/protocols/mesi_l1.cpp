// The L1's rows of plain MESI.
#include "gen/protocols/l1_symbols.hpp"
#include "gen/protocols/mesi_rows.hpp"

namespace atomesh::gen::l1 {

Domain mesi_domain() {
  return {{I, S, E, M, MI_A},
          {Load, Store, Replace, Downgrade, Inval, GrantS, GrantE, GrantM, Retry, PutAck}};
}

// clang-format off
Rows loads(const Scope& scope) {
  return {
    {.name = "load_hit", .in = {S, E, M}, .on = {Load}, .when = scope.plain,
     .then = {access::Perform}},
    {.name = "load_miss", .in = {I}, .on = {Load}, .when = can_miss, .then = {miss::GetS}},
    {.name = "load_waits_to_miss", .in = {I}, .on = {Load}, .when = !can_miss, .stall = true},
    {.name = "load_waits_for_put", .in = {MI_A}, .on = {Load}, .stall = true},
  };
}

Rows stores(const Scope& scope) {
  const Guard must_fetch = !bufferable;
  return {
    {.name = "store_hit", .in = {E, M}, .on = {Store}, .when = scope.plain,
     .then = {access::Perform}, .next = M},
    {.name = "store_buffered", .in = {I, S, MI_A}, .on = {Store}, .when = bufferable,
     .then = {access::Buffer}},
    {.name = "store_miss", .in = {I, S}, .on = {Store},
     .when = must_fetch && can_miss && !conditional, .then = {miss::GetX}},
    // A GetX for a store-conditional that has already failed would still end other cores'
    // reservations, so two LL/SC loops could livelock.
    {.name = "sc_upgrade", .in = {S}, .on = {Store},
     .when = must_fetch && can_miss && conditional, .then = {miss::Upgrade}},
    {.name = "sc_without_line", .in = {I}, .on = {Store},
     .when = must_fetch && can_miss && conditional,
     .impossible = "losing a line ends its reservation"},
    {.name = "store_waits_to_miss", .in = {I, S}, .on = {Store}, .when = must_fetch && !can_miss,
     .stall = true},
    {.name = "store_waits_for_put", .in = {MI_A}, .on = {Store}, .when = must_fetch, .stall = true},
  };
}

// A clean line is evicted silently, so a sharer in the directory may have no copy.
Rows evictions(const Scope& scope) {
  return {
    {.name = "replace_nothing", .in = {I}, .on = {Replace}},
    {.name = "evict_clean", .in = {S, E}, .on = {Replace}, .when = scope.unread, .next = I},
    {.name = "evict_dirty", .in = {M}, .on = {Replace},
     .when = scope.unwritten && scope.unread && scope.no_ov, .then = {line::Put}, .next = MI_A},
    {.name = "replace_twice", .in = {MI_A}, .on = {Replace},
     .impossible = "a line in the write-back buffer is already evicted"},
    {.name = "put_acked", .in = {MI_A}, .on = {PutAck}, .next = I},
    {.name = "stray_put_ack", .in = {I, S, E, M}, .on = {PutAck},
     .impossible = "no write-back is outstanding"},
  };
}

Rows responses() {
  return {
    {.name = "fill_shared", .in = {I}, .on = {GrantS}, .then = {miss::Granted}, .next = S},
    {.name = "fill_exclusive", .in = {I}, .on = {GrantE}, .then = {miss::Granted}, .next = E},
    {.name = "fill_modified", .in = {I, S}, .on = {GrantM}, .then = {miss::Granted}, .next = M},
    {.name = "sharer_reads_again", .in = {S}, .on = {GrantS, GrantE},
     .impossible = "a load of a shared line hits"},
    {.name = "stray_response", .in = {E, M, MI_A}, .on = {GrantS, GrantE, GrantM, Retry},
     .impossible = "only a line in I or S can have an outstanding miss"},
  };
}

// Unless a policy module can make a writer lose, only an Upgrade gets a Retry.
Rows lost_upgrades() {
  return {
    {.name = "upgrade_lost", .in = {I}, .on = {Retry}, .then = {miss::Ended}},
    {.name = "retry_with_copy", .in = {S}, .on = {Retry},
     .impossible = "the invalidation that made the Upgrade fail arrives first"},
  };
}

Row retry_of_any_miss() {
  return {.name = "told_to_retry", .in = {I, S}, .on = {Retry}, .then = {miss::Refused}};
}

Rows invalidations(const Scope& scope) {
  const Guard may_share = scope.no_ov && scope.unwritten;
  const Guard may_drop = may_share && scope.unread;
  return {
    {.name = "ack_stale", .in = {I}, .on = {Downgrade, Inval}, .when = scope.no_ov,
     .then = {snoop_rsp::Ack}},
    {.name = "ack_from_buffer", .in = {MI_A}, .on = {Downgrade, Inval}, .when = scope.no_ov,
     .then = {snoop_rsp::Ack, line::SupplyBuffered}},
    {.name = "share_clean", .in = {E}, .on = {Downgrade}, .when = may_share,
     .then = {snoop_rsp::AckShared}, .next = S},
    {.name = "share_dirty", .in = {M}, .on = {Downgrade}, .when = may_share,
     .then = {snoop_rsp::AckShared, line::Supply}, .next = S},
    {.name = "share_shared", .in = {S}, .on = {Downgrade}, .when = may_share,
     .impossible = "a read-only invalidation goes only to an owner"},
    {.name = "drop_clean", .in = {S, E}, .on = {Inval}, .when = may_drop,
     .then = {snoop_rsp::Ack}, .next = I},
    {.name = "drop_dirty", .in = {M}, .on = {Inval}, .when = may_drop,
     .then = {snoop_rsp::Ack, line::Supply}, .next = I},
  };
}
// clang-format on

}  // namespace atomesh::gen::l1
