// Follows the rows and messages of a run, and works out who stood in whose way.
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <unordered_map>
#include <vector>

#include "analysis/conflicts/episode.hpp"
#include "gen/config/address_map.hpp"
#include "gen/protocols/protocol.hpp"
#include "sim/model/trace.hpp"
#include "tb/history/row.hpp"

namespace atomesh::analysis {

class ConflictAnalyzer {
 public:
  ConflictAnalyzer(const gen::System& system, const gen::Protocol& protocol);

  /// What the ports show. `attempt` is the number of the one that is open afterwards, or 0.
  void asked(CoreId core, const Access& access, bool begins);
  void answered(const tb::Row& row, std::uint32_t attempt);
  void store_performed(CoreId core) { cores_[core].buffered.pop_front(); }

  void traced(const sim::TraceEvent& event);

  /// The line of the core's unanswered request, if that has one.
  [[nodiscard]] std::optional<Address> wanted_line(CoreId core) const;

  /// For an abort that has just been answered: fills in all that follows from its `core`, `cause`,
  /// `told` and `kept`.
  Evidence solve(Abort& abort);

  /// For a core of a run that has been stopped: fills in its request, and who blocks that.
  void examine(Stuck& stuck, Evidence& evidence) const;

 private:
  /// What a row of the cache's table does, as far as it matters here.
  struct Effects {
    std::optional<tb::Status> dooms;
    bool refuses = false;
    bool puts_off = false;  ///< It answers Retry.
    bool by_overflow = false;
    bool sets_overflow = false;
  };

  /// A conflict, with the means to tell of it.
  struct Meeting {
    Conflict conflict;
    Evidence::Witness requester;
    Evidence::Witness holder;
    Note decision;
  };

  struct Doom {
    tb::Status cause;
    Note decision;
    Access access;
    std::vector<Meeting> meetings;
    std::optional<Evidence::Witness> caller;  ///< Of the round of serial mode.
    std::size_t kept = 0;                     ///< The levels that it spares.
  };

  /// A request that a write-through directory has put aside.
  struct Parked {
    Access access;
    Note decision;
  };

  struct Core {
    std::shared_ptr<Episode> episode = std::make_shared<Episode>();
    std::shared_ptr<Episode> aborted;  ///< Until solve().
    Access request;                    ///< The latest.
    bool asking = false;
    std::deque<Access> buffered;
    /// The latest that were final, without Ov and with it, and the latest that only delayed it.
    std::array<std::optional<Meeting>, 3> refusals;
    std::uint32_t waits = 0;  ///< Of its latest request.
    std::vector<Parked> parked;
    std::vector<Meeting> ring;    ///< From the directory's verdict until the cache hears of it.
    std::vector<Cycle> children;  ///< When each inner level that can roll back alone began.
    std::vector<Doom> dooms;      ///< That the core has not been told of. Each spares fewer levels.
  };

  /// The command that a bank has taken up, and not yet answered or put aside.
  struct Service {
    CoreId requester = 0;
    Address line = 0;
    bool open = false;
  };

  void follow(Cycle now, const sim::CacheDecision& decision);
  void follow(Cycle now, const sim::BankDecision& decision);
  void follow(Cycle now, const sim::Message& message);
  void follow(Cycle now, const sim::EntryStored& entry);

  /// For a doom that no invalidation brought.
  void find_rivals(Core& state, const Effects& effects, Doom& doom) const;
  void refuse(Meeting meeting, const Effects& effects);
  void follow_levels(Core& state, const tb::Row& row) const;
  const Note& note(CoreId origin, Event event);
  [[nodiscard]] Address line_of(Address address) const { return address & ~(line_bytes_ - 1); }
  [[nodiscard]] Access request_for(CoreId core, Address line, bool may_be_buffered) const;
  /// The store for which a lazy commit takes a line: one that clashes with the holder, if any does.
  [[nodiscard]] Access store_of_commit(CoreId committer, CoreId holder, Address line) const;
  [[nodiscard]] Meeting meet(CoreId requester, const Access& request, CoreId holder,
                             const Note& decision, bool by_overflow) const;
  [[nodiscard]] std::optional<Meeting> owner_met(CoreId waiter, const Parked& parked) const;
  [[nodiscard]] std::vector<Meeting> ring_from(CoreId victim) const;

  gen::AddressMap map_;
  Address line_bytes_;
  Address way_bytes_;
  unsigned nesting_levels_;
  std::unordered_map<std::string_view, Effects> effects_;
  std::vector<std::string_view> parking_rows_;

  std::vector<Core> cores_;
  std::vector<Service> banks_;
  std::unordered_map<Address, CoreId> owners_;  ///< Under write-through.
  std::optional<Evidence::Witness> caller_;     ///< Who started the latest round of serial mode.
  std::uint64_t notes_ = 0;
};

}  // namespace atomesh::analysis
