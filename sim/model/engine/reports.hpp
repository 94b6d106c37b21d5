// Reads the reports of caches and banks: for the driver in each cycle, and in full on demand.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "gen/hardware/hardware.hpp"
#include "sim/model/engine/pin.hpp"
#include "sim/model/engine/policy_decisions.hpp"
#include "sim/model/trace.hpp"
#include "tb/design.hpp"

namespace atomesh::sim {

class Reports {
 public:
  using Trace = std::function<void(const TraceEvent&)>;

  Reports(const gen::Hardware& hardware, Trace trace);

  /// Each takes a unit's observation port, in a cycle after it was clocked.
  void read_cache(const Pin& port, tb::CoreId core, tb::Cycle now, tb::Observer& observer);
  void read_bank(const Pin& port, unsigned bank, tb::Cycle now, tb::Observer& observer);

  [[nodiscard]] bool policy_decides(const Pin& port) const {
    return policy_decisions_.decides(port);
  }

  /// What the unit waits for, if anything.
  void cache_waits(const Pin& port, tb::CoreId core, std::vector<std::string>& waits) const;
  void bank_waits(const Pin& port, unsigned bank, std::vector<std::string>& waits) const;

  [[nodiscard]] tb::Cycle last_decision() const { return last_decision_; }
  [[nodiscard]] std::map<std::string, std::uint64_t> row_counts() const;
  [[nodiscard]] std::map<std::string, std::uint64_t> race_counts() const;

 private:
  /// The part of a report that is about its table, and what has been seen of it.
  struct Controller {
    Controller(const gen::Hardware& hardware, const gen::Layout& layout, const gen::Table& rows);

    /// A field of the report, by its place in the observation port.
    [[nodiscard]] gen::Field operator[](std::string_view name) const;
    [[nodiscard]] tb::Address line(const Pin& port, const gen::Field& field) const;
    [[nodiscard]] Decision decision(const Pin& port, unsigned unit) const;

    const gen::Layout& report;
    const gen::Table& table;
    unsigned start;
    tb::Address line_mask;
    gen::Field fired, row, event, state, next_state, address, performed, drained;
    std::vector<std::uint64_t> counts;
  };

  /// The fields of a bank's report that only a trace reads.
  struct BankTraffic {
    explicit BankTraffic(const Controller& bank);

    gen::Field arrived, pktid, writes, stores_entry, entry;
    gen::Field server_arrived, server_pktid, server_writes, server_requester, server_address;
    gen::Field invalidates, inval, target, snoopers, inval_address;
    gen::Field snoop_rsp_taken, snoop_rsp, snoop_responder, snoop_rsp_dirty, snoop_rsp_has_line,
        snoop_rsp_address;
    gen::Field responds, response, addressee, response_has_line, response_address;
  };

  struct CacheHistory {
    unsigned phase = 0;
    bool serial = false;
    tb::Cycle refused_at = tb::kNever;
    tb::Address refused_line = 0;
  };

  /// A row or a code that a user has added to the Verilog has no name, and is left out of a trace.
  template <typename Step>
  void trace_if_known(const Step& step) const;
  void trace_cache(const Pin& port, tb::CoreId core, tb::Cycle now) const;
  void trace_bank(const Pin& port, unsigned bank, tb::Cycle now) const;
  [[nodiscard]] std::vector<tb::CoreId> invalidated(const Pin& port, tb::CoreId target) const;
  [[nodiscard]] EntryStored stored_entry(const Pin& port, unsigned bank) const;

  const gen::Hardware& hardware_;
  Trace trace_;
  Controller l1_;
  Controller dir_;
  PolicyDecisionReader policy_decisions_;
  gen::Field phase_, serial_, serial_commit_, pauses_, logged_, log_start_, log_used_, rw_bits_;
  gen::Field requester_, races_;
  std::vector<std::uint64_t> race_counts_;
  BankTraffic traffic_;
  unsigned nack_, nack_overflow_;
  std::vector<tb::Phase> phases_;
  std::vector<CacheHistory> caches_;
  tb::Cycle last_decision_ = 0;
};

}  // namespace atomesh::sim
