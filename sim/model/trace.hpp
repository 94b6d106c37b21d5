// What the units report of the protocol, for those who want to follow it.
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

/// What a holder's policy has said of a conflict, and what it had to go by.
struct Judgement {
  enum class Verdict : std::uint8_t { HolderAborts, RequesterAborts, RequesterWaits };

  /// One of the policy's inputs, for the sides of which it reads it.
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
  // The marks afterwards.
  bool read = false;
  bool written = false;
  bool overflowed = false;

  std::optional<Judgement> judgement;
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
  std::string_view kind;  ///< A pktid, an answer, a kind of invalidation or a reply.
  bool with_data = false;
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
