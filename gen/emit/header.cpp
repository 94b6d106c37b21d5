#include "gen/emit/header.hpp"

#include <algorithm>
#include <bit>

#include <fmt/format.h>

#include "gen/emit/verilog.hpp"
#include "gen/hardware/adapter_registers.hpp"

namespace atomesh::gen {
namespace {

class Header {
 public:
  void section(std::string_view title) { text_ += fmt::format("\n// {}\n", title); }

  template <typename T>
  void define(std::string_view name, const T& value, std::string_view group = "") {
    text_ += fmt::format("`define {:<39} {}\n", macro_name(group, name), value);
  }

  void codes(const Encoding& encoding) {
    text_ += '\n';
    define("W", encoding.width, encoding.name);
    for (const auto& value : encoding.values) {
      define(value.name, fmt::format("{}'d{}", encoding.width, value.code), encoding.name);
    }
  }

  void fields(const Layout& layout) {
    text_ += '\n';
    define("W", layout.width(), layout.name());
    for (const Field& field : layout.fields()) {
      define(field.name, fmt::format("{}:{}", field.offset + field.width - 1, field.offset),
             layout.name());
    }
  }

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_;
};

void define_system(Header& header, const System& system) {
  header.section("The system");
  header.define("tm", system.tm ? "1'b1" : "1'b0");
  header.define("write_through", system.writes_through() ? "1'b1" : "1'b0");
  header.define("lazy", system.tm && system.is_lazy() ? "1'b1" : "1'b0");
  header.define("tx_cache", system.tm && system.is_herlihy_moss() ? "1'b1" : "1'b0");
  header.define("logs", system.has_logs() ? "1'b1" : "1'b0");
  header.define("devices", system.devices ? "1'b1" : "1'b0");
  if (system.devices) header.define("has_devices", 1);
  header.define("icache", system.has_icache() ? "1'b1" : "1'b0");
  if (system.has_icache()) header.define("has_icache", 1);
  if (system.uses_axi()) header.define("has_axi", 1);
  header.define("cores", system.cores);
  header.define("banks", system.banks);
  header.define("bus", system.uses_bus() ? "1'b1" : "1'b0");
  header.define("mesh_width", system.mesh.width);
  header.define("hop_cycles", system.hop_cycles);
  header.define("fifo_depth", system.fifo_depth);
  header.define("ways", system.ways);
  header.define("line_words", system.line_words);
  header.define("line_bytes", fmt::format("8'd{}", 4 * system.line_words));
  header.define("last_word", fmt::format("4'd{}", system.line_words - 1));
  header.define("write_buffer", system.write_buffer);
  header.define("memory_latency", system.memory_latency);
  header.define("backoff", system.backoff ? "1'b1" : "1'b0");
  header.define("backoff_base", system.backoff_base);
  header.define("backoff_max", system.backoff_max);
  header.define("serial_after", system.serial_after);
  header.define("serial_grace", system.serial_grace);
  if (system.memory_init) header.define("has_memory_init", 1);
}

void define_contention(Header& header, const Hardware& hardware) {
  const System& system = hardware.system;
  header.section("Nesting");
  header.define("levels", system.levels());
  header.define("nests", system.levels() > 1 ? "1'b1" : "1'b0");
  header.define("nests_open", system.tm && system.nesting == "open" ? "1'b1" : "1'b0");
  header.define("nesting_retries", system.nesting_retries);

  header.section("The conflict policy: its verdicts, its constants, and what a request tells it");
  header.define("judged", system.is_judged() ? "1'b1" : "1'b0");
  header.define("holder_aborts", "2'd0");
  header.define("requester_aborts", "2'd1");
  header.define("requester_waits", "2'd2");
  header.define("policy_pause", system.policy_pause);
  header.define("policy_pause_max", system.policy_pause_max);
  header.define("policy_retries", system.policy_retries);
  header.define("policy_timeout", system.policy_timeout);
  header.define("win_bonus", system.win_bonus);
  header.define("loss_bonus", system.loss_bonus);
  header.define("score_w", system.score_bits);
  header.define("stamp_w", system.stamp_bits);
  header.define("retries_w", Widths::kRetries);
  header.define("longest_wait", (1U << Widths::kDelay) - 1);
  // Only a system that uses it should have another model for each size of mesh.
  header.define("promise_cycles", system.is_judged() ? system.promise_cycles : 1);
  header.define("metadata_w", hardware.metadata.width());
  for (const Field& field : hardware.metadata.fields()) {
    header.define(fmt::format("{}_bits", field.name), field.width, "metadata");
  }
}

void define_spec_store(Header& header, const System& system) {
  header.section("The speculative buffer or transactional cache, and the commit scheme");
  const unsigned entry = index_width(system.speculative_lines);
  header.define("spec_store_lines", system.speculative_lines);
  header.define("spec_store_w", entry);
  header.define("slot_w", system.is_herlihy_moss() ? entry + 1 : entry);

  // A core has one ticket at most. The window of `tid` also holds those that are back too early.
  const unsigned slots = system.commit == "signature" ? std::min(system.commit_slots, system.cores)
                                                      : system.commit_slots;
  header.define("commit_slots", slots);
  header.define("ticket_w", system.commit == "token" ? 1 : index_width(slots) + 1);
  header.define("signature_bits", system.signature_bits);
}

void define_sizes(Header& header, const Hardware& hardware) {
  const AddressMap& map = hardware.map;
  const Widths& w = hardware.widths;
  const bool logs = hardware.system.has_logs();

  header.section("The address map, in words and in lines");
  header.define("memory_words", map.log_start(0) / 4);
  header.define("end_words", map.end() / 4);
  header.define("log_words", logs ? hardware.system.log_size.count / 4 : 0);
  header.define("log_stride_bits",
                logs ? static_cast<unsigned>(std::countr_zero(map.log_stride() / 4)) : w.word_bits);
  header.define("shared_lines", map.shared_lines_per_bank());
  header.define("bank_lines", std::max<std::uint64_t>(map.lines_per_bank(), 2));

  const System& system = hardware.system;
  const Regions regions(system);
  const auto lines = [&](std::uint64_t count) {
    return system.has_regions() ? count / system.line_bytes() : 1;
  };
  header.define("regions", system.has_regions() ? "1'b1" : "1'b0");
  header.define("data_line", lines(regions.data));
  header.define("heap_line", lines(regions.heap));
  header.define("stacks_line", lines(regions.stacks));
  header.define("stack_bits", std::countr_zero(lines(regions.stack_bytes)));

  header.section("DRAM, if there is any. The directories' start counts from its base");
  const auto bytes = [](std::uint64_t count) {
    return fmt::format("32'h{:x}", count & 0xffffffff);
  };
  header.define("dram_base", bytes(system.uses_axi() ? system.dram_base.value : 0));
  header.define("dram_last", bytes(map.end_of_dram() - 1));
  header.define("directory_start", bytes(map.directory_start(0)));
  header.define("directory_stride", bytes(map.directory_stride()));
  header.define("entry_words", map.entry_words());
  header.define("cached_entries_w",
                index_width(std::min<std::uint64_t>(hardware.system.directory_cache,
                                                    map.shared_lines_per_bank())));

  header.section("Widths. A count of _BITS may be 0; a _W never is");
  header.define("id_w", w.id);
  header.define("core_w", index_width(hardware.system.cores));
  header.define("x_w", w.x);
  header.define("y_w", w.y);
  header.define("position_w", w.x + w.y);
  header.define("addr_w", w.word_address + 2);
  header.define("waddr_w", w.word_address);
  header.define("word_bits", w.word_bits);
  header.define("set_bits", w.set_bits);
  header.define("set_w", std::max(w.set_bits, 1U));
  header.define("icache_set_w", index_width(system.icache_size.count / system.line_bytes()));
  header.define("log_ring_w", w.log_ring);
  header.define("bank_line_w", w.bank_line);
  header.define("entry_w", w.entry);
  header.define("snoopers_w", w.snoopers);
  header.define("time_w", Widths::kTime);
  header.define("delay_w", Widths::kDelay);
  header.define("depth_w", Widths::kDepth);
  header.define("trdid_w", Widths::kThread);
  header.define("prio_w", w.priority);
  header.define("loser_info_w", w.loser_info);
  header.define("row_w", Widths::kRow);
  for (const Plane plane : kPlanes)
    header.define("flit_w", hardware.flit_width(plane), name(plane));
  header.define("forward_head_w", hardware.forward_head_width());
}

void define_table(Header& header, const Table& table) {
  header.section(fmt::format("The words of atomesh_{}_table", table.name()));
  header.codes(state_encoding(table));
  header.codes(event_encoding(table));
  for (const auto resource : table.vocabulary().resources()) {
    header.codes(action_encoding(table, resource));
  }
}

constexpr std::string_view kHeaderText = R"(// Sizes, codes and message layouts of this system.
`ifndef ATOMESH_DEFS_VH
`define ATOMESH_DEFS_VH
{definitions}
// A search for a cycle may have to leave its bank.
`define ATOMESH_REMOTE_PROBES (`ATOMESH_TM && `ATOMESH_WRITE_THROUGH && `ATOMESH_BANKS > 1)

// The cache has a fully associative store beside its ways.
`define ATOMESH_SPEC_STORE (`ATOMESH_LAZY || `ATOMESH_TX_CACHE)

// A commit sends lines, and waits for their banks.
`define ATOMESH_POSTS (`ATOMESH_WRITE_THROUGH || `ATOMESH_LAZY)

// Requests may carry a priority.
`define ATOMESH_RANKED (`ATOMESH_WRITE_THROUGH || `ATOMESH_JUDGED)

// Parts of a word address. Each `a` and `b` must be a plain name.
`define ATOMESH_SET_OF(a) (a[`ATOMESH_WORD_BITS+:`ATOMESH_SET_W] & {{`ATOMESH_SET_W{{`ATOMESH_SET_BITS > 0}}}})
`define ATOMESH_SAME_LINE(a, b) (a[`ATOMESH_WADDR_W-1:`ATOMESH_WORD_BITS] == b[`ATOMESH_WADDR_W-1:`ATOMESH_WORD_BITS])
`define ATOMESH_WORD_OF_LINE(a, n) {{a[`ATOMESH_WADDR_W-1:4], a[3:0] & ~`ATOMESH_LAST_WORD | (n) & `ATOMESH_LAST_WORD}}

// The 32 bits of `n`, or else the largest number of so many bits.
`define ATOMESH_SATURATED(n, bits) (((n) | {{32{{(n) >> (bits) != 0}}}}) & ~(32'hffffffff << (bits)))

// A word's four bytes, or its four lanes, in the other order. `w` must be a plain name.
`define ATOMESH_SWAPPED_BYTES(w) {{w[7:0], w[15:8], w[23:16], w[31:24]}}
`define ATOMESH_SWAPPED_LANES(w) {{w[0], w[1], w[2], w[3]}}

`define ATOMESH_RESPONSE_HAS_DATA(answer) ((answer) >= `{first_with_data})

// Assertions end a simulation, also on an unknown value. They need clk_i and rst_i.
`ifdef SYNTHESIS
`define ATOMESH_ASSERT(holds, why)
`else
`define ATOMESH_FAIL(why) begin $write("assertion failed in %m: "); $display(why); $finish; end
`define ATOMESH_ASSERT(holds, why) always @(posedge clk_i) if (rst_i === 1'b0 && (holds) !== 1'b1) `ATOMESH_FAIL(why)
`endif

`endif
)";

}  // namespace

std::string emit_header(const Hardware& hardware) {
  const Encodings& codes = encodings();
  Header header;
  define_system(header, hardware.system);
  define_contention(header, hardware);
  define_spec_store(header, hardware.system);
  define_sizes(header, hardware);

  header.section("The core port");
  header.codes(codes.op);
  header.codes(codes.status);
  header.codes(codes.phase);

  header.section("The registers of a Wishbone adapter");
  header.codes(adapter_registers());

  header.section("Extended VCI, and the heads of its packets");
  for (const auto* code :
       {&codes.cmd, &codes.pktid, &codes.response, &codes.inval, &codes.snoop_rsp}) {
    header.codes(*code);
  }
  for (const auto* head : {&hardware.command_head, &hardware.response_head, &hardware.inval_head,
                           &hardware.snoop_rsp_head}) {
    header.fields(*head);
  }

  header.section("A router's ports");
  for (const auto& side : codes.port.values) header.define(side.name, side.code, codes.port.name);

  define_table(header, hardware.protocol.l1);
  define_table(header, hardware.protocol.dir);

  header.section("Observation ports: how a unit rests, then its report");
  for (const auto* report : {&hardware.rest, &hardware.l1_report, &hardware.bank_report}) {
    header.fields(*report);
  }

  return fmt::format(kHeaderText, fmt::arg("definitions", header.text()),
                     fmt::arg("first_with_data", macro_name("response", kFirstResponseWithData)));
}

}  // namespace atomesh::gen
