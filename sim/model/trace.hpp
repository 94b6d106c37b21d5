// The protocol events that the units report, for a trace.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <variant>
#include <vector>

#include "tb/core_port.hpp"

namespace atomesh::sim {

/// A row of a table has fired. The names are those of the table.
struct Decision {
  unsigned unit = 0;  ///< The core or the bank.
  tb::Address line = 0;
  std::string_view row;
  std::string_view state;
  std::string_view event;
  std::string_view next_state;
};

/// The verdict of a holder's policy on a conflict, and the inputs that it read.
struct PolicyDecision {
  enum class Verdict : std::uint8_t { HolderAborts, RequesterAborts, RequesterWaits };

  /// One of the policy's inputs, for each party whose value the policy reads.
  struct Number {
    std::string_view name;  ///< As the port's: "age", "priority", "accesses" and so on.
    std::optional<std::uint32_t> holder;
    std::optional<std::uint32_t> requester;
  };

  Verdict verdict = Verdict::HolderAborts;
  std::optional<bool> requester_older;  ///< If it reads ages.
  std::optional<bool> holder_waiting;   ///< If it reads that.
  std::vector<Number> numbers;
};

struct CacheDecision : Decision {
  // The line's read, write and overflow bits afterwards.
  bool read = false;
  bool written = false;
  bool overflowed = false;

  std::optional<PolicyDecision> policy_decision;
};

struct BankDecision : Decision {
  tb::CoreId requester = 0;
};

/// A message, as it passes the bank that is one end of it.
struct Message {
  unsigned bank = 0;
  tb::CoreId cache = 0;
  bool to_bank = false;
  tb::Address line = 0;
  std::string_view kind;  ///< A command, a response, an invalidation or a snoop response.
  bool with_data = false;
  bool has_line = true;  ///< Not for serial mode, the commit scheme or a deadlock probe.
};

/// A directory entry, as a bank leaves it.
struct EntryStored {
  unsigned bank = 0;
  tb::Address line = 0;
  std::string_view state;
  std::vector<tb::CoreId> sharers;
};

struct TraceEvent {
  tb::Cycle cycle = 0;
  std::variant<CacheDecision, BankDecision, Message, EntryStored> what;
};

}  // namespace atomesh::sim
