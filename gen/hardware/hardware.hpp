// Everything about a system's hardware that follows from its description, short of Verilog text.
#pragma once

#include <array>

#include "gen/config/address_map.hpp"
#include "gen/config/system.hpp"
#include "gen/hardware/bit_layout.hpp"
#include "gen/hardware/fixed_widths.hpp"
#include "gen/protocols/protocol.hpp"

namespace atomesh::gen {

/// The message classes. Each has a mesh of its own, or a queue on the bus, and waits only for
/// those after it.
enum class Plane : std::uint8_t {
  Request,  ///< Commands, from caches to banks.
  Forward,  ///< Responses and invalidations, from banks to caches, in order.
  Reply,    ///< Snoop responses, from caches to banks.
};
inline constexpr std::array kPlanes{Plane::Request, Plane::Forward, Plane::Reply};

std::string_view name(Plane plane);

/// rtl_templates/top/atomesh_widths.vh has the same arithmetic, over instance parameters.
struct Widths : FixedWidths {
  explicit Widths(const System& system);

  unsigned id;         ///< Of a core or a bank.
  unsigned axi_id;     ///< A bank's number, and above it that of one of its registers.
  unsigned snoop_tag;  ///< A bank's register, or the next number for its search for deadlocks.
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
  unsigned loser_info;  ///< A bit for "the holder has aborted", and above it that loser's priority.
};

struct Hardware {
  explicit Hardware(System description);

  /// Payload and tail bit. A head always fits in one flit.
  [[nodiscard]] unsigned flit_width(Plane plane) const;

  System system;
  AddressMap map;
  Layout metadata;  ///< The conflict metadata that a transaction's request carries.
  Widths widths;
  Protocol protocol;

  // A unit's observation port is `rest`, which says whether it is idle, then its report, and for a
  // bank that of its memory. That of a router or the bus is the idle bit alone.
  Layout rest;
  Layout l1_report;
  Layout bank_report;
  Layout memory_report;
};

}  // namespace atomesh::gen
