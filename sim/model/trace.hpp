// What the units report of the protocol, for those who want to follow it.
#pragma once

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

struct CacheDecision : Decision {
  // The marks afterwards.
  bool read = false;
  bool written = false;
  bool overflowed = false;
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
  std::vector<tb::CoreId> listed;
};

struct TraceEvent {
  tb::Cycle cycle = 0;
  std::variant<CacheDecision, BankDecision, Message, EntryStored> what;
};

}  // namespace atomesh::sim
