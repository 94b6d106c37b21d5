// Each trace is put together from bits of a unit's ports, so none depends on names within a unit.
#include "analysis/waveform/gtkwave.hpp"

#include <algorithm>
#include <functional>
#include <set>

#include <fmt/format.h>

#include "gen/hardware/encodings.hpp"
#include "gen/hardware/netlist.hpp"
#include "sim/model/wave/wave_layout.hpp"

namespace atomesh::analysis {
namespace {

constexpr Cycle kLead = 4;  ///< Cycles in view before the conflict: enough for its request.
constexpr unsigned kOpenWithoutFocus = 2;

// GTKWave's flags of a trace.
constexpr unsigned kHex = 0x22;
constexpr unsigned kBinary = 0x28;
constexpr unsigned kAscii = 0x820;
constexpr unsigned kFiltered = 0x2000;
constexpr unsigned kComment = 0x200;
constexpr unsigned kClosed = 0x400000;
constexpr unsigned kGroupBegin = 0x800000;
constexpr unsigned kGroupEnd = 0x1000000;

// Backgrounds for white text, which differ in more than red and green.
constexpr std::string_view kQuiet = "gray20";
constexpr std::string_view kWork = "DodgerBlue4";
constexpr std::string_view kWait = "DarkOrchid4";
constexpr std::string_view kTrouble = "DarkOrange3";

std::string coloured(std::string_view colour, std::string_view text) {
  return fmt::format("?{}?{}", colour, text);
}

/// Some bits of a port.
struct Bits {
  std::string_view port;
  unsigned offset = 0;
  unsigned width = 1;
};

using Codes = std::vector<unsigned>;
using Naming = std::function<std::string(const Codes&)>;

std::string_view name_in(const gen::Encoding& encoding, unsigned code) {
  for (const auto& value : encoding.values) {
    if (value.code == code) return value.name;
  }
  return "-";
}

std::string_view state_name(const gen::Table& table, unsigned code) {
  for (const gen::State& state : table.domain().states) {
    if (state.code == code) return state.name;
  }
  return "-";
}

std::string_view colour_of(std::string_view name) {
  for (const std::string_view start :
       {"Nack", "abort", "error", "Cycle", "Preempt", "Rollback", "Aborted"}) {
    if (name.starts_with(start)) return kTrouble;
  }
  for (const std::string_view start : {"Stall", "Backoff", "ReadWaits", "WriteWaits", "Hold"}) {
    if (name.starts_with(start)) return kWait;
  }
  return name == "Plain" ? kQuiet : kWork;
}

std::string_view colour_of(const gen::Row& row) {
  for (const gen::Action& action : row.then) {
    if (action.resource == "tx" || action.name == "Refusal") return kTrouble;
    if (action.name == "Park") return kWait;
    if (colour_of(action.name) == kTrouble) return kTrouble;
  }
  return row.stall ? kWait : kWork;
}

class SaveFile {
 public:
  SaveFile(const gen::System& system, bool has_pcs, const ViewerPaths& paths)
      : hardware_(system), netlist_(hardware_), has_pcs_(has_pcs), paths_(paths) {}

  void clock() {
    files_.save_file += fmt::format("@{:x}\n+{{clock}} {}.clk_i\n", kBinary, sim::kTopScope);
  }

  void core(CoreId core, std::string_view role, bool open) {
    const gen::Encodings& codes = gen::encodings();
    group(core, fmt::format("core {}{}", core, role), open, [&] {
      if (has_pcs_) {
        processor("function", kAscii, sim::kFunctionSignal);
        processor("pc", kHex, sim::kPcSignal);
      }
      named("phase", {port("phase_o")}, false, [&](const Codes& code) {
        const std::string_view name = name_in(codes.phase, code[0]);
        return coloured(colour_of(name), name);
      });
      code_trace("request", port("req_valid_i"), port("req_op_i"), codes.op);
      plain("address", kHex, port("req_address_i"));
      code_trace("response", port("rsp_valid_o"), port("rsp_status_o"), codes.status);
      plain("doomed", kBinary, port("abort_o"));
      table(hardware_.protocol.l1);
      named("rw_bits", {field("fired"), field("rw_bits")}, true, [](const Codes& code) {
        return coloured(kQuiet, code[1] == 0 ? "-" : rw_bits_text(code[1]));
      });
      code_trace("miss", field("missing"), field("miss_pktid"), codes.pktid);
    });
  }

  void bank(unsigned bank, bool open) {
    const gen::Encodings& codes = gen::encodings();
    group(hardware_.system.cores + bank, fmt::format("bank {}", bank), open, [&] {
      message("command", {field("arrived"), field("pktid"), field("requester")}, codes.pktid,
              "from");
      message("server_command",
              {field("server_arrived"), field("server_pktid"), field("server_requester")},
              codes.pktid, "from");
      message("invalidation", {field("invalidates"), field("inval"), field("target")}, codes.inval,
              "to");
      if (hardware_.system.uses_bus()) {
        files_.save_file +=
            fmt::format("@{:x}\n{}", kBinary, joined("snoopers", {field("snoopers")}));
      }
      message("snoop_rsp", {field("snoop_rsp_taken"), field("snoop_rsp"), field("snoop_responder")},
              codes.snoop_rsp, "from");
      message("response", {field("responds"), field("response"), field("addressee")},
              codes.response, "to");
      table(hardware_.protocol.dir);
    });
  }

  ViewerFiles finish(const std::string& header) {
    files_.save_file.insert(0, header);
    return std::move(files_);
  }

 private:
  void group(std::size_t unit, const std::string& title, bool open,
             const std::function<void()>& traces) {
    unit_ = &netlist_.units[unit];
    const unsigned flags = kComment | (open ? 0 : kClosed);
    files_.save_file += fmt::format("@{:x}\n-{}\n", flags | kGroupBegin, title);
    traces();
    files_.save_file += fmt::format("@{:x}\n-{}\n", flags | kGroupEnd, title);
  }

  void table(const gen::Table& table) {
    const std::string prefix = fmt::format("{} ", is_cache() ? "cache" : "directory");
    code_trace(prefix + "event", field("fired"), field("event"), gen::event_encoding(table));
    named(prefix + "row", {field("fired"), field("row")}, true, [&](const Codes& code) {
      if (code[1] >= table.rows().size()) return std::string("-");
      return coloured(colour_of(table.rows()[code[1]]), table.rows()[code[1]].name);
    });
    named(prefix + "state", {field("fired"), field("state"), field("next_state")}, true,
          [&](const Codes& code) {
            const std::string_view before = state_name(table, code[1]);
            const std::string_view after = state_name(table, code[2]);
            return coloured(kQuiet, before == after ? std::string(before)
                                                    : fmt::format("{} > {}", before, after));
          });

    // A report has the address of a word. Reset is low throughout, and fills in the lowest bits.
    Bits line = field("address");
    line.offset += hardware_.widths.word_bits;
    line.width -= hardware_.widths.word_bits;
    std::vector<Bits> bits(hardware_.widths.word_bits + 3, {.port = "rst_i"});
    bits.front() = line;
    files_.save_file += fmt::format("@{:x}\n{}", kHex, joined(prefix + "line", bits));
  }

  void code_trace(const std::string& label, Bits valid, Bits code, const gen::Encoding& encoding) {
    named(label, {valid, code}, true, [&](const Codes& codes) {
      const std::string_view name = name_in(encoding, codes[1]);
      return coloured(label == "request" ? kWork : colour_of(name), name);
    });
  }

  void message(const std::string& label, const std::vector<Bits>& bits,
               const gen::Encoding& encoding, std::string_view direction) {
    named(label, bits, true, [&](const Codes& codes) {
      const std::string_view name = name_in(encoding, codes[1]);
      return coloured(colour_of(name), fmt::format("{} {} {}", name, direction, codes[2]));
    });
  }

  /// If `gated`, the trace is blank while its first bit is low.
  void named(const std::string& label, const std::vector<Bits>& bits, bool gated,
             const Naming& naming) {
    // A core and a bank both have a `response`.
    std::string file = fmt::format("{} {}.txt", is_cache() ? "core" : "bank", label);
    std::replace(file.begin(), file.end(), ' ', '-');
    if (!files_.names.contains(file)) files_.names[file] = filter(bits, gated, naming);
    files_.save_file += fmt::format("@{:x}\n^1 {}\n{}", kBinary | kFiltered,
                                    (paths_.names / file).string(), joined(label, bits));
  }

  static std::string filter(const std::vector<Bits>& bits, bool gated, const Naming& naming) {
    unsigned width = 0;
    for (const Bits& part : bits) width += part.width;
    std::string text;
    for (unsigned value = 0; value < 1U << width; ++value) {
      Codes codes;
      unsigned shift = width;
      for (const Bits& part : bits) {
        shift -= part.width;
        codes.push_back(value >> shift & ((1U << part.width) - 1));
      }
      text += fmt::format("{:0{}b} {}\n", value, width,
                          gated && codes[0] == 0 ? coloured("black", "") : naming(codes));
    }
    return text;
  }

  void plain(std::string_view label, unsigned flags, Bits bits) {
    files_.save_file += fmt::format("@{:x}\n+{{{}}} {}\n", flags, label, signal(bits.port));
  }

  void processor(std::string_view label, unsigned flags, const sim::ProcessorSignal& signal) {
    files_.save_file += fmt::format("@{:x}\n+{{{}}} {}.{}.{}[{}:0]\n", flags, label, sim::kTopScope,
                                    sim::core_scope(*unit_), signal.name, signal.width - 1);
  }

  /// GTKWave counts a vector's bits from the left.
  [[nodiscard]] std::string joined(std::string_view label, const std::vector<Bits>& bits) const {
    std::string text = fmt::format("#{{{}}}", label);
    for (const Bits& part : bits) {
      const unsigned width = port(part.port).width;
      for (unsigned bit = part.offset + part.width; bit-- > part.offset;) {
        text += fmt::format(" {}{}", width == 1 ? "" : fmt::format("({})", width - 1 - bit),
                            signal(part.port));
      }
    }
    return text + '\n';
  }

  [[nodiscard]] std::string signal(std::string_view name) const {
    const unsigned width = port(name).width;
    return fmt::format("{}.{}.{}{}", sim::kTopScope, unit_->instance, name,
                       width == 1 ? "" : fmt::format("[{}:0]", width - 1));
  }

  [[nodiscard]] bool is_cache() const { return unit_->kind == gen::Netlist::kCacheKind; }

  [[nodiscard]] Bits port(std::string_view name) const {
    const gen::Interface& kind = netlist_.kinds[unit_->kind];
    return {.port = name, .width = name == "rst_i" ? 1 : kind.ports[kind.index_of(name)].width};
  }

  [[nodiscard]] Bits field(std::string_view name) const {
    const gen::Field& found = (is_cache() ? hardware_.l1_report : hardware_.bank_report)[name];
    return {"observe_o", hardware_.rest.width() + found.offset, found.width};
  }

  gen::Hardware hardware_;
  gen::Netlist netlist_;
  bool has_pcs_;
  const ViewerPaths& paths_;
  const gen::Unit* unit_ = nullptr;
  ViewerFiles files_;
};

std::string header(const Abort* focus, Cycle first, const ViewerPaths& paths) {
  constexpr std::size_t kNamedMarkers = 26;
  const auto time = [](Cycle cycle) { return std::to_string(sim::kCycleNs * cycle); };
  std::string primary = "-1";
  std::vector<std::string> markers(kNamedMarkers, "-1");
  std::string names;
  Cycle start = first;
  if (focus != nullptr) {
    // A deadlock becomes a conflict for its victim only when that is refused.
    const bool met = !focus->conflicts.empty() && focus->cause != tb::Status::AbortCycle;
    const Cycle conflict = met ? focus->conflicts.front().cycle : focus->doomed;
    primary = time(conflict);
    markers[0] = primary;
    markers[1] = time(focus->reported);
    names = fmt::format("[markername] Aabort {}: {}\n[markername] Bcore {} gets the abort\n",
                        focus->number, cause_name(focus->cause), focus->core);
    start = std::max(first, conflict - std::min(conflict, kLead));
  }
  return fmt::format(
      "{}\n[dumpfile] \"{}\"\n[savefile] \"{}\"\n[timestart] {}\n[size] 1800 1000\n"
      "*-4.42 {} {}\n{}[signals_width] 295\n[sst_expanded] 0\n",
      kViewerMark, paths.wave.string(), paths.save_file.string(), time(start), primary,
      fmt::join(markers, " "), names);
}

}  // namespace

ViewerFiles viewer_files(const gen::System& system, bool has_pcs, const Abort* focus, Cycle first,
                         const ViewerPaths& paths) {
  SaveFile file(system, has_pcs, paths);
  file.clock();

  // The parties come first, with the line's bank between them, as in a sequence chart.
  std::set<CoreId> cores;
  std::set<unsigned> banks;
  if (focus != nullptr) {
    const auto show = [&](CoreId core, std::string_view role) {
      if (cores.insert(core).second) file.core(core, role, true);
    };
    show(focus->core, ": victim");
    banks.insert(focus->line ? gen::AddressMap(system).place(*focus->line).bank : 0);
    file.bank(*banks.begin(), true);
    if (focus->rival) show(*focus->rival, ": rival");
    for (const Conflict& edge : focus->conflicts) show(edge.holder.core, ": in the ring");
  }
  for (CoreId core = 0; core < system.cores; ++core) {
    if (!cores.contains(core)) file.core(core, "", focus == nullptr && core < kOpenWithoutFocus);
  }
  for (unsigned bank = 0; bank < system.banks; ++bank) {
    if (!banks.contains(bank)) file.bank(bank, focus == nullptr && bank < kOpenWithoutFocus);
  }
  return file.finish(header(focus, first, paths));
}

}  // namespace atomesh::analysis
