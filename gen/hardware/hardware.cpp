#include "gen/hardware/hardware.hpp"

#include <algorithm>
#include <bit>

#include "gen/hardware/conflict_metadata.hpp"
#include "gen/hardware/encodings.hpp"

namespace atomesh::gen {
namespace {

unsigned log2_of(std::uint64_t power) { return static_cast<unsigned>(std::countr_zero(power)); }

Layout command_layout(const Widths& w) {
  const Encodings& codes = encodings();
  return {"command_head",
          {{"address", w.word_address},
           {"cons", 1},
           {"cmd", codes.cmd.width},
           {"words", 5},
           {"srcid", w.id},
           {"trdid", Widths::kThread},
           {"pktid", codes.pktid.width}}};
}

// Responses and invalidations share a plane, so their heads start alike.
Layout forward_layout(std::string_view name, const Widths& w, const std::vector<Field>& rest) {
  std::vector<Field> fields{{"is_inval", 1}, {"cache", w.id}};
  fields.insert(fields.end(), rest.begin(), rest.end());
  return {name, fields};
}

Layout response_layout(const Widths& w) {
  return forward_layout("response_head", w,
                        {{"rerror", 1},
                         {"rtrdid", Widths::kThread},
                         {"rpktid", encodings().pktid.width},
                         {"ranswer", encodings().response.width},
                         {"rprize", w.loser_info}});
}

Layout inval_layout(const Widths& w) {
  return forward_layout("inval_head", w,
                        {{"address", w.word_address},
                         {"kind", encodings().inval.width},
                         {"bank", w.id},
                         {"requester", w.id}});
}

/// `first`, then the row that fires and what it fires on, then `last`.
Layout report_layout(std::string_view name, const Widths& w, const Table& table,
                     std::vector<Field> first, const std::vector<Field>& last) {
  const unsigned state = state_encoding(table).width;
  first.insert(first.end(), {{"fired", 1},
                             {"row", Widths::kRow},
                             {"state", state},
                             {"event", event_encoding(table).width},
                             {"next_state", state},
                             {"address", w.word_address}});
  first.insert(first.end(), last.begin(), last.end());
  return {name, first};
}

Layout l1_report_layout(const Widths& w, const Table& table, const Layout& metadata, bool judged) {
  const auto if_judged = [&](unsigned width) { return judged ? width : 1; };
  return report_layout("l1_report", w, table,
                       {{"phase", encodings().phase.width},
                        {"performed", 1},
                        {"drained", 1},
                        {"logged", 1},
                        {"serial", 1},
                        {"serial_commit", 1},
                        {"pauses", 1}},
                       {{"rw_bits", 3},
                        {"kept_waiting", 1},
                        {"held", 1},
                        {"writing", 1},
                        {"write_address", w.word_address},
                        {"missing", 1},
                        {"miss_pktid", encodings().pktid.width},
                        {"miss_address", w.word_address},
                        {"putting", 1},
                        {"put_address", w.word_address},
                        {"log_start", w.word_address},
                        {"log_used", w.word_address},
                        // A policy gives a verdict in this cycle, and what it goes by.
                        {"judged", 1},
                        {"verdict", 2},
                        {"rival_older", 1},
                        {"waiting", 1},
                        {"age", if_judged(32)},
                        {"rival_age", if_judged(32)},
                        {"inactive", if_judged(32)},
                        {"priority", if_judged(32)},
                        {"own_metadata", metadata.width()},
                        {"rival_metadata", metadata.width()},
                        {"holding_line", 1},
                        {"line_held_for", if_judged(w.id)},
                        {"held_line", if_judged(w.word_address)}});
}

Layout bank_report_layout(const Widths& w, const Table& table) {
  const Encodings& codes = encodings();
  return report_layout("bank_report", w, table,
                       {{"performed", 1},
                        {"drained", 1},
                        {"arrived", 1},
                        {"invalidates", 1},
                        {"snoop_rsp_taken", 1},
                        {"responds", 1}},
                       {{"requester", w.id},
                        {"writes", 1},
                        {"stores_entry", 1},
                        {"pktid", codes.pktid.width},
                        {"inval", codes.inval.width},
                        {"target", w.id},
                        {"snoopers", w.snoopers},
                        {"snoop_rsp", codes.snoop_rsp.width},
                        {"snoop_rsp_dirty", 1},
                        {"snoop_responder", w.id},
                        {"awaited", w.id + 1},
                        {"response", codes.response.width},
                        {"addressee", w.id},
                        {"entry", w.entry}});
}

}  // namespace

std::string_view name(Plane plane) {
  constexpr std::array<std::string_view, kPlanes.size()> kNames{"request", "forward", "reply"};
  return kNames.at(static_cast<std::size_t>(plane));
}

Widths::Widths(const System& system)
    : id(index_width(std::max(system.cores, system.banks))),
      x(index_width(system.mesh.width)),
      y(index_width(system.mesh.height)),
      word_bits(log2_of(system.line_words)),
      set_bits(log2_of(system.cache_size.count / (4 * system.line_words * system.ways))),
      log_ring(log2_of(system.log_buffer)),
      bank_line(index_width(AddressMap(system).lines_per_bank())),
      entry(system.cores + 2),
      snoopers(system.uses_bus() ? system.cores : 1),
      priority((metadata_layout(system).width() + 31) / 32 * 32),
      loser_info(1 + loser_priority_width(system)) {
  // Wide enough for the address after the last, and so that no part of one is empty in the RTL.
  word_address = std::max({index_width(AddressMap(system).end() / 4 + 1), 5U,
                           set_bits + word_bits + 1, log_ring + 2, id + 1});
}

Hardware::Hardware(System description)
    : system(std::move(description)),
      map(system),
      metadata(metadata_layout(system)),
      widths(system),
      protocol(protocol_of(system)),
      command_head(command_layout(widths)),
      response_head(response_layout(widths)),
      inval_head(inval_layout(widths)),
      snoop_rsp_head("snoop_rsp_head", {{"kind", encodings().snoop_rsp.width},
                                        {"bank", widths.id},
                                        {"cache", widths.id},
                                        {"loser_info", widths.loser_info}}),
      rest("rest", {{"idle", 1}, {"sleeping", 1}, {"until", Widths::kDelay}}),
      l1_report(l1_report_layout(widths, protocol.l1, metadata, system.is_judged())),
      bank_report(bank_report_layout(widths, protocol.dir)) {}

unsigned Hardware::flit_width(Plane plane) const {
  const auto flit = [&](unsigned head, unsigned body) {
    return std::max(widths.x + widths.y + head, body) + 1;
  };
  if (plane == Plane::Request) return flit(command_head.width(), 32 + 4);
  if (plane == Plane::Reply) return flit(snoop_rsp_head.width(), 32);
  return flit(forward_head_width(), 32);
}

unsigned Hardware::forward_head_width() const {
  return std::max(response_head.width(), inval_head.width()) +
         (system.uses_bus() ? widths.snoopers : 0);
}

}  // namespace atomesh::gen
