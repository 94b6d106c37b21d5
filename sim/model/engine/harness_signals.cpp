#include "sim/model/engine/harness_signals.hpp"

#include <algorithm>
#include <optional>

#include <fmt/core.h>

#include "sim/model/wave/wave_layout.hpp"

namespace atomesh::sim {
namespace {

constexpr unsigned kFunctionNameBytes = kFunctionSignal.width / 8;

std::string vector_name(std::string_view name, unsigned width) {
  return fmt::format("{} [{}:0]", name, width - 1);
}

void append_bits(std::string& bits, std::uint64_t value, unsigned width) {
  while (width-- > 0) bits += (value >> width & 1) != 0 ? '1' : '0';
}

/// A vector of bytes, as a string is in Verilog, but padded with spaces at its end.
void append_name(std::string& bits, std::string name) {
  constexpr std::string_view kCut = "...";
  if (name.size() > kFunctionNameBytes) {
    name.replace(kFunctionNameBytes - kCut.size(), std::string::npos, kCut);
  }
  name.resize(kFunctionNameBytes, ' ');
  for (const char byte : name) append_bits(bits, static_cast<unsigned char>(byte), 8);
}

void append_pin(std::string& bits, const Pin& pin, unsigned width) {
  for (unsigned bit = width; bit-- > 0;) bits += pin.part(bit, 1).is_set() ? '1' : '0';
}

}  // namespace

void HarnessSignals::add_top_ports(Scope& top, const gen::System& system, const Fabric& fabric) {
  const auto pins_of = [&](const gen::Port& port, auto pin_of, unsigned units) {
    std::vector<Pin> pins;
    for (unsigned unit = units; unit-- > 0;) pins.push_back((fabric.*pin_of)(unit, port));
    return pins;
  };
  const auto add_ports = [&](const std::vector<gen::Port>& ports, auto pin_of,
                             std::optional<unsigned> units) {
    for (const gen::Port& port : ports) {
      // A port with a slice for each unit is a vector, even if it has one bit.
      const unsigned all = port.width * units.value_or(1);
      add(top, units || all > 1 ? vector_name(port.name, all) : port.name, all,
          [pins = pins_of(port, pin_of, units.value_or(1)), width = port.width](std::string& bits) {
            for (const Pin& pin : pins) append_pin(bits, pin, width);
          });
    }
  };
  add_ports(gen::core_port(), &Fabric::core_pin, system.cores);
  add_ports(gen::fetch_port(system), &Fabric::core_pin, system.cores);
  add_ports(gen::axi_port(system), &Fabric::bank_pin, system.banks);
  add_ports(gen::device_port(system), &Fabric::bank_pin, std::nullopt);

  // A waveform starts when reset is over.
  add(top, "rst_i", 1, [](std::string& bits) { bits += '0'; });
  add(top, "ready_o", 1,
      [caches = pins_of({"ready_o"}, &Fabric::core_pin, system.cores),
       banks = pins_of({"ready_o"}, &Fabric::bank_pin, system.banks)](std::string& bits) {
        const bool ready =
            std::ranges::all_of(caches, &Pin::is_set) && std::ranges::all_of(banks, &Pin::is_set);
        bits += ready ? '1' : '0';
      });
}

void HarnessSignals::add_processors(Scope& top, const gen::Netlist& netlist,
                                    std::span<const tb::Address> pcs,
                                    const FunctionNames& function_at) {
  for (std::size_t core = 0; core < pcs.size(); ++core) {
    Scope& scope = top[core_scope(netlist.units[core])];
    const tb::Address& pc = pcs[core];
    add(scope, vector_name(kPcSignal.name, kPcSignal.width), kPcSignal.width,
        [&pc](std::string& bits) { append_bits(bits, pc, kPcSignal.width); });
    add(scope, vector_name(kFunctionSignal.name, kFunctionSignal.width), kFunctionSignal.width,
        [&pc, function_at](std::string& bits) { append_name(bits, function_at(pc)); });
  }
}

void HarnessSignals::write_changes(WaveFile& file) {
  std::string bits;
  for (Signal& signal : signals_) {
    bits.clear();
    signal.sample(bits);
    if (bits == signal.bits) continue;
    file.change(signal.handle, bits);
    signal.bits = bits;
  }
}

void HarnessSignals::add(Scope& scope, const std::string& name, unsigned width, Sample sample) {
  scope.add(name, width, signals_.emplace_back(Signal{std::move(sample)}).handle);
}

}  // namespace atomesh::sim
