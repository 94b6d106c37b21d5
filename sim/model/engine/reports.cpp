#include "sim/model/engine/reports.hpp"

#include <bit>
#include <stdexcept>

#include <fmt/format.h>

#include "gen/hardware/bank_races.hpp"
#include "gen/hardware/encodings.hpp"
#include "tb/wrong.hpp"

namespace atomesh::sim {
namespace {

std::vector<tb::Phase> phases_by_code() {
  using tb::Phase;
  const std::map<std::string_view, Phase> named{
      {"Plain", Phase::Plain},     {"Transaction", Phase::Transaction},
      {"Log", Phase::Log},         {"LogMiss", Phase::LogMiss},
      {"Commit", Phase::Commit},   {"Stall", Phase::Stall},
      {"Backoff", Phase::Backoff}, {"Rollback", Phase::Rollback},
      {"Aborted", Phase::Aborted}};
  std::vector<Phase> phases(1U << gen::encodings().phase.width);
  for (const auto& phase : gen::encodings().phase.values) phases[phase.code] = named.at(phase.name);
  return phases;
}

}  // namespace

Reports::Controller::Controller(const gen::Hardware& hardware, const gen::Layout& layout,
                                const gen::Table& rows)
    : report(layout),
      table(rows),
      start(hardware.rest.width()),
      line_mask(~(4 * hardware.system.line_words - 1)),
      fired((*this)["fired"]),
      row((*this)["row"]),
      event((*this)["event"]),
      state((*this)["state"]),
      next_state((*this)["next_state"]),
      address((*this)["address"]),
      performed((*this)["performed"]),
      drained((*this)["drained"]),
      counts(1U << row.width) {}

gen::Field Reports::Controller::operator[](std::string_view name) const {
  gen::Field field = report[name];
  field.offset += start;
  return field;
}

tb::Address Reports::Controller::line(const Pin& port, const gen::Field& field) const {
  return 4 * port[field] & line_mask;
}

Decision Reports::Controller::decision(const Pin& port, unsigned unit) const {
  return {.unit = unit,
          .line = line(port, address),
          .row = table.rows().at(port[row]).name,
          .state = table.domain().state(port[state]).name,
          .event = table.symbols().events.at(port[event]).name,
          .next_state = table.domain().state(port[next_state]).name};
}

Reports::BankTraffic::BankTraffic(const Controller& bank)
    : arrived(bank["arrived"]),
      pktid(bank["pktid"]),
      writes(bank["writes"]),
      stores_entry(bank["stores_entry"]),
      entry(bank["entry"]),
      server_arrived(bank["server_arrived"]),
      server_pktid(bank["server_pktid"]),
      server_writes(bank["server_writes"]),
      server_requester(bank["server_requester"]),
      server_address(bank["server_address"]),
      invalidates(bank["invalidates"]),
      inval(bank["inval"]),
      target(bank["target"]),
      snoopers(bank["snoopers"]),
      inval_address(bank["inval_address"]),
      snoop_rsp_taken(bank["snoop_rsp_taken"]),
      snoop_rsp(bank["snoop_rsp"]),
      snoop_responder(bank["snoop_responder"]),
      snoop_rsp_dirty(bank["snoop_rsp_dirty"]),
      snoop_rsp_has_line(bank["snoop_rsp_has_line"]),
      snoop_rsp_address(bank["snoop_rsp_address"]),
      responds(bank["responds"]),
      response(bank["response"]),
      addressee(bank["addressee"]),
      response_has_line(bank["response_has_line"]),
      response_address(bank["response_address"]) {}

Reports::Reports(const gen::Hardware& hardware, Trace trace)
    : hardware_(hardware),
      trace_(std::move(trace)),
      l1_(hardware, hardware.l1_report, hardware.protocol.l1),
      dir_(hardware, hardware.bank_report, hardware.protocol.dir),
      policy_decisions_(hardware),
      phase_(l1_["phase"]),
      serial_(l1_["serial"]),
      serial_commit_(l1_["serial_commit"]),
      pauses_(l1_["pauses"]),
      logged_(l1_["logged"]),
      log_start_(l1_["log_start"]),
      log_used_(l1_["log_used"]),
      rw_bits_(l1_["rw_bits"]),
      requester_(dir_["requester"]),
      races_(dir_["races"]),
      race_counts_(races_.width),
      traffic_(dir_),
      nack_(gen::event_encoding(l1_.table).code("Nack")),
      nack_overflow_(gen::event_encoding(l1_.table).code("NackOverflow")),
      phases_(phases_by_code()),
      caches_(hardware.system.cores, {.phase = gen::encodings().phase.code("Plain")}) {}

template <typename Step>
void Reports::trace_if_known(const Step& step) const {
  try {
    step();
  } catch (const std::out_of_range&) {
    if (!hardware_.system.rtl) throw;
  }
}

void Reports::read_cache(const Pin& port, tb::CoreId core, tb::Cycle now, tb::Observer& observer) {
  CacheHistory& cache = caches_[core];

  // A request is offered one cycle before the cache works on it, and that cycle counts towards the
  // same phase.
  if (const unsigned phase = port[phase_]; phase != cache.phase) {
    cache.phase = phase;
    observer.phase_changed(core, phases_[phase], now - 1);
  }
  if (port[logged_] != 0) {
    const tb::Address start = 4 * port[log_start_];
    observer.log_grew(core, start,
                      start + 4 * port[log_used_] + hardware_.system.log_entry_bytes());
  }
  if (port[l1_.performed] != 0) observer.request_performed(core);
  if (port[l1_.drained] != 0) observer.store_performed(core);
  if (port[serial_commit_] != 0) observer.committed_serially(core);
  if (const bool serial = port[serial_] != 0; serial != cache.serial) {
    cache.serial = serial;
    observer.serial_changed(core, serial);
  }

  if (port[l1_.fired] == 0) return;
  last_decision_ = now;
  ++l1_.counts[port[l1_.row]];
  if (port[pauses_] != 0) observer.request_deferred(core);
  if (const unsigned event = port[l1_.event]; event == nack_ || event == nack_overflow_) {
    cache.refused_at = now;
    cache.refused_line = l1_.line(port, l1_.address);
  }
  if (trace_) trace_if_known([&] { trace_cache(port, core, now); });
}

void Reports::read_bank(const Pin& port, unsigned bank, tb::Cycle now, tb::Observer& observer) {
  if ((port[dir_.performed] | port[dir_.drained] | port[dir_.fired]) != 0 &&
      port[requester_] >= caches_.size()) {
    throw tb::Wrong(fmt::format("in cycle {}, bank {} serves core {}, which does not exist", now,
                                bank, port[requester_]));
  }
  if (port[dir_.performed] != 0) observer.request_performed(port[requester_]);
  if (port[dir_.drained] != 0) observer.store_performed(port[requester_]);
  if (port[dir_.fired] != 0) {
    last_decision_ = now;
    ++dir_.counts[port[dir_.row]];
  }
  for (unsigned races = port[races_]; races != 0; races &= races - 1)
    ++race_counts_[static_cast<std::size_t>(std::countr_zero(races))];
  if (trace_) trace_if_known([&] { trace_bank(port, bank, now); });
}

void Reports::trace_cache(const Pin& port, tb::CoreId core, tb::Cycle now) const {
  const unsigned rw_bits = port[rw_bits_];
  trace_({now, CacheDecision{l1_.decision(port, core), (rw_bits & 1) != 0, (rw_bits & 2) != 0,
                             (rw_bits & 4) != 0, policy_decisions_.read(port)}});
}

void Reports::trace_bank(const Pin& port, unsigned bank, tb::Cycle now) const {
  const gen::Encodings& codes = gen::encodings();
  const BankTraffic& fields = traffic_;
  const auto is_set = [&](const gen::Field& field) { return port[field] != 0; };
  const auto message = [&](tb::CoreId cache, bool to_bank, const gen::Field& address,
                           std::string_view kind, bool with_data, bool has_line) {
    trace_(
        {now, Message{bank, cache, to_bank, dir_.line(port, address), kind, with_data, has_line}});
  };
  const tb::CoreId requester = port[requester_];

  // A command counts as arrived when its turn has come, so that a line's exchanges never overlap.
  if (is_set(fields.arrived)) {
    message(requester, true, dir_.address, codes.pktid.name_of(port[fields.pktid]),
            is_set(fields.writes), true);
  }
  if (is_set(dir_.fired)) trace_({now, BankDecision{dir_.decision(port, bank), requester}});
  if (is_set(fields.stores_entry)) trace_({now, stored_entry(port, bank)});

  if (is_set(fields.server_arrived)) {
    message(port[fields.server_requester], true, fields.server_address,
            codes.pktid.name_of(port[fields.server_pktid]), is_set(fields.server_writes), false);
  }
  if (is_set(fields.invalidates)) {
    const std::string_view kind = codes.inval.name_of(port[fields.inval]);
    const bool has_line = kind != "Hold" && kind != "Preempt" && kind != "Locate";
    for (const tb::CoreId cache : invalidated(port, port[fields.target])) {
      message(cache, false, fields.inval_address, kind, false, has_line);
    }
  }
  if (is_set(fields.snoop_rsp_taken)) {
    message(port[fields.snoop_responder], true, fields.snoop_rsp_address,
            codes.snoop_rsp.name_of(port[fields.snoop_rsp]), is_set(fields.snoop_rsp_dirty),
            is_set(fields.snoop_rsp_has_line));
  }
  if (is_set(fields.responds)) {
    message(port[fields.addressee], false, fields.response_address,
            codes.response.name_of(port[fields.response]),
            port[fields.response] >= codes.response.code(gen::kFirstResponseWithData),
            is_set(fields.response_has_line));
  }
}

std::vector<tb::CoreId> Reports::invalidated(const Pin& port, tb::CoreId target) const {
  const gen::Field snoopers = traffic_.snoopers;
  std::vector<tb::CoreId> caches{target};
  for (tb::CoreId core = 0; core < snoopers.width; ++core) {
    if (core != target && port[{.width = 1, .offset = snoopers.offset + core}] != 0) {
      caches.push_back(core);
    }
  }
  return caches;
}

EntryStored Reports::stored_entry(const Pin& port, unsigned bank) const {
  const unsigned cores = hardware_.system.cores;
  const unsigned offset = traffic_.entry.offset;
  const unsigned state = port[{.width = dir_.table.domain().stored_bits, .offset = offset + cores}];
  EntryStored entry{.bank = bank,
                    .line = dir_.line(port, dir_.address),
                    .state = dir_.table.domain().state(state).name};
  for (tb::CoreId core = 0; core < cores; ++core) {
    if (port[{.width = 1, .offset = offset + core}] != 0) entry.sharers.push_back(core);
  }
  return entry;
}

void Reports::cache_waits(const Pin& port, tb::CoreId core, std::vector<std::string>& waits) const {
  const auto awaits = [&](std::string_view what, std::string_view address) {
    const tb::Address line = l1_.line(port, l1_[address]);
    waits.push_back(fmt::format("cache {} awaits bank {}'s response to its {} of line {:#x}", core,
                                hardware_.map.place(line).bank, what, line));
  };
  if (port[l1_["missing"]] != 0) {
    awaits(gen::encodings().pktid.name_of(port[l1_["miss_pktid"]]), "miss_address");
  }
  if (port[l1_["writing"]] != 0) awaits("write", "write_address");
  if (port[l1_["putting"]] != 0) awaits("write-back", "put_address");
  if (port[l1_["kept_waiting"]] != 0 && hardware_.system.writes_through()) {
    waits.back() += ", which another transaction owns";
  }
  if (port[l1_["held"]] != 0)
    waits.push_back(fmt::format("cache {} is in a round of serial mode", core));
  if (port[l1_["holding_line"]] != 0) {
    waits.push_back(fmt::format("cache {} holds line {:#x} for cache {}, and begins no transaction",
                                core, l1_.line(port, l1_["held_line"]),
                                port[l1_["line_held_for"]]));
  }
  if (const CacheHistory& cache = caches_[core]; cache.refused_at != tb::kNever) {
    waits.push_back(fmt::format("cache {} was last refused line {:#x}, in cycle {}", core,
                                cache.refused_line, cache.refused_at));
  }
}

void Reports::bank_waits(const Pin& port, unsigned bank, std::vector<std::string>& waits) const {
  const unsigned awaited = port[dir_["awaited"]];
  if (awaited == 0) return;
  waits.push_back(fmt::format(
      "bank {} awaits {} {} to invalidations of line {:#x}, for cache {}'s {}", bank, awaited,
      awaited == 1 ? "snoop response" : "snoop responses", dir_.line(port, dir_.address),
      port[dir_["requester"]], gen::encodings().pktid.name_of(port[dir_["pktid"]])));
}

std::map<std::string, std::uint64_t> Reports::row_counts() const {
  std::map<std::string, std::uint64_t> counts;
  for (const Controller* controller : {&l1_, &dir_}) {
    const gen::Rows& rows = controller->table.rows();
    for (std::size_t index = 0; index < rows.size(); ++index) {
      if (!rows[index].impossible.empty()) continue;
      counts[fmt::format("{}.{}", controller->table.name(), rows[index].name)] =
          controller->counts[index];
    }
  }
  return counts;
}

std::map<std::string, std::uint64_t> Reports::race_counts() const {
  std::map<std::string, std::uint64_t> counts;
  for (const gen::Field& race : gen::bank_races().fields())
    counts.emplace(race.name, race_counts_[race.offset]);
  return counts;
}

}  // namespace atomesh::sim
