// The units' reports hold what any system puts in them, and give it back.
#include <bit>

#include "gen/hardware/bank_races.hpp"
#include "gen/hardware/encodings.hpp"
#include "gen/hardware/hardware.hpp"
#include "sim/model/engine/pin.hpp"
#include "tests/properties/property.hpp"
#include "tests/properties/systems.hpp"

namespace atomesh::test {
namespace {

std::vector<const gen::Layout*> layouts_of(const gen::Hardware& hardware) {
  return {&hardware.rest, &hardware.l1_report, &hardware.bank_report, &hardware.memory_report};
}

unsigned highest_code(const gen::Encoding& encoding) {
  unsigned code = 0;
  for (const auto& value : encoding.values) code = std::max(code, value.code);
  return code;
}

/// The bits of the largest value that each field has to carry, from the system and not its Widths.
std::map<std::string_view, std::uint64_t> bits_needed(const gen::Hardware& hardware,
                                                      const gen::Layout& layout) {
  const gen::System& system = hardware.system;
  const gen::Encodings& codes = gen::encodings();
  const gen::Table& table =
      layout.name() == "l1_report" ? hardware.protocol.l1 : hardware.protocol.dir;
  std::map<std::string_view, std::uint64_t> bits{{"entry", system.cores + 2}, {"rw_bits", 3}};
  bits["races"] = gen::bank_races().width();
  bits["snoopers"] = system.uses_bus() ? system.cores : 1;
  for (const char* set : {"in_use", "uses_read", "awaiting", "l2_missed"}) {
    bits[set] = system.bank_mshrs;
  }
  const auto up_to = [&](std::uint64_t most, std::initializer_list<std::string_view> fields) {
    for (const std::string_view field : fields) bits[field] = std::bit_width(most);
  };
  up_to(hardware.map.end() / 4 - 1,
        {"address", "write_address", "miss_address", "put_address", "inval_address",
         "snoop_rsp_address", "response_address", "server_address"});
  up_to(hardware.map.end() / 4, {"log_start", "log_used"});
  up_to(system.cores - 1,
        {"requester", "target", "snoop_responder", "addressee", "server_requester"});
  up_to(system.cores, {"awaited"});
  up_to(3, {"verdict"});
  // What only a policy's module needs is one bit without it.
  for (const char* field : {"age", "rival_age", "inactive", "priority"}) {
    bits[field] = system.has_policy_module() ? 32 : 1;
  }
  up_to(system.has_policy_module() ? system.cores - 1 : 0, {"line_held_for"});
  up_to(system.has_policy_module() ? hardware.map.end() / 4 - 1 : 0, {"held_line"});
  bits["own_metadata"] = bits["rival_metadata"] = hardware.metadata.width();
  up_to(std::max(system.backoff_max - 1, system.serial_grace), {"until"});
  up_to(table.rows().size() - 1, {"row"});
  up_to(highest_code(gen::state_encoding(table)), {"state", "next_state"});
  up_to(highest_code(gen::event_encoding(table)), {"event"});
  up_to(highest_code(codes.phase), {"phase"});
  up_to(highest_code(codes.pktid), {"pktid", "miss_pktid", "server_pktid"});
  up_to(highest_code(codes.response), {"response"});
  up_to(highest_code(codes.inval), {"inval"});
  up_to(highest_code(codes.snoop_rsp), {"snoop_rsp"});
  return bits;
}

PROPERTY("each bit of a layout belongs to one field, which holds its largest value") {
  const gen::Hardware hardware(any_system());
  for (const gen::Layout* layout : layouts_of(hardware)) {
    const auto needed = bits_needed(hardware, *layout);
    unsigned next = 0;
    for (const gen::Field& field : layout->fields()) {
      RC_LOG() << layout->name() << '.' << field.name << ' ';
      RC_ASSERT(field.offset == next && (*layout)[field.name].offset == next);
      next += field.width;
      // Any field that is not listed is a flag.
      const auto bits = needed.find(field.name);
      if (bits == needed.end()) {
        RC_ASSERT(field.width == 1U);
      } else {
        RC_ASSERT(field.width >= std::max<std::uint64_t>(bits->second, 1));
      }
    }
    RC_ASSERT(next == layout->width());
  }
}

PROPERTY("a position holds any node of the mesh") {
  const gen::Hardware hardware(any_system());
  RC_ASSERT((hardware.system.mesh.width - 1) >> hardware.widths.x == 0U);
  RC_ASSERT((hardware.system.mesh.height - 1) >> hardware.widths.y == 0U);
}

PROPERTY("the harness reads each field as it was packed, wherever the layout starts") {
  const gen::Hardware hardware(any_system());
  const gen::Layout& layout = *any_of(layouts_of(hardware));
  const std::size_t start = below(64);
  std::vector<std::uint8_t> port((start + layout.width()) / 8 + 9, one_in(2) ? 0xff : 0);
  const auto pin_of = [&](const gen::Field& field) {
    return sim::Pin(port.data(), start + field.offset, field.width);
  };

  std::vector<std::pair<gen::Field, std::uint64_t>> packed;
  for (gen::Field field : layout.fields()) {
    field.width = std::min(field.width, 32U);  // An entry is read in pieces.
    const std::uint64_t value = between(0, (std::uint64_t{1} << field.width) - 1);
    packed.emplace(one_in(2) ? packed.begin() : packed.end(), field, value);
  }
  for (const auto& item : packed) pin_of(item.first).set(item.second);

  for (const auto& item : packed) {
    const gen::Field& field = item.first;
    const auto bit = [&](std::size_t index) { return port[index / 8] >> index % 8 & 1; };
    std::uint64_t by_bits = 0;
    for (unsigned index = field.width; index-- > 0;) {
      by_bits = 2 * by_bits + static_cast<unsigned>(bit(start + field.offset + index));
    }
    RC_ASSERT(by_bits == item.second);
    RC_ASSERT(pin_of(field).get() == item.second);
    RC_ASSERT(sim::Pin(port.data(), start, 1)[field] == item.second);
  }
}

TEST_CASE("each code fits its encoding, and has one meaning") {
  const gen::Encodings& codes = gen::encodings();
  for (const gen::Encoding* encoding :
       {&codes.op, &codes.status, &codes.phase, &codes.cmd, &codes.pktid, &codes.response,
        &codes.inval, &codes.snoop_rsp}) {
    CAPTURE(encoding->name);
    CHECK(highest_code(*encoding) < 1U << encoding->width);
    for (const auto& value : encoding->values) {
      CHECK((encoding->name_of(value.code) == value.name &&
             encoding->code(value.name) == value.code));
    }
  }
}

}  // namespace
}  // namespace atomesh::test
