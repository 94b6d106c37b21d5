// Everything about a system's hardware that follows from its description, short of Verilog text.
#pragma once

#include <array>

#include "gen/config/address_map.hpp"
#include "gen/config/system.hpp"
#include "gen/hardware/bit_layout.hpp"
#include "gen/protocols/protocol.hpp"

namespace atomesh::gen {

/// The message classes. Each has a mesh of its own, or a queue on the bus, and waits only for
/// those after it.
enum class Plane : std::uint8_t {
  Request,  ///< Commands, from caches to banks.
  Forward,  ///< Responses and invalidations, from banks to caches, in order.
  Reply,    ///< Replies to invalidations.
};
inline constexpr std::array kPlanes{Plane::Request, Plane::Forward, Plane::Reply};

std::string_view name(Plane plane);

struct Widths {
  explicit Widths(const System& system);

  static constexpr unsigned kTime = 32;
  static constexpr unsigned kDelay = 20;  ///< Enough for the longest backoff.
  static constexpr unsigned kDepth = 8;
  static constexpr unsigned kThread = 1;
  static constexpr unsigned kRetries = 16;
  static constexpr unsigned kRow = 8;

  unsigned id;  ///< Of a core or a bank.
  unsigned x;
  unsigned y;
  unsigned word_bits;  ///< This and the next may be 0.
  unsigned set_bits;
  unsigned log_ring;
  unsigned word_address;
  unsigned bank_line;
  unsigned entry;
  unsigned snoopers;    ///< A set of caches on a bus. A mesh leaves its one bit at 0.
  unsigned priority;    ///< Of `prio`: whole words.
  unsigned loser_info;  ///< That a request has aborted a holder, and above that bit its priority.
};

struct Hardware {
  explicit Hardware(System description);

  /// Payload and tail bit. A head always fits in one flit.
  [[nodiscard]] unsigned flit_width(Plane plane) const;
  /// The wider of the forward plane's heads, and above that, on a bus, the snoopers.
  [[nodiscard]] unsigned forward_head_width() const;

  System system;
  AddressMap map;
  Layout metadata;  ///< What a transaction's request tells the holder's policy.
  Widths widths;
  Protocol protocol;

  // What a packet's head flit holds besides its destination.
  Layout command_head;
  Layout response_head;
  Layout inval_head;
  Layout snoop_rsp_head;

  // A unit's observation port is `rest`, then its report. The network's are the first bit alone.
  Layout rest;
  Layout l1_report;
  Layout bank_report;
};

}  // namespace atomesh::gen
