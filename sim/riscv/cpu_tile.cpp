#include "sim/riscv/cpu_tile.hpp"

#include <array>
#include <map>

#include <boost/algorithm/string/erase.hpp>
#include <fmt/format.h>

#include "gen/config/user_rtl.hpp"
#include "gen/emit/cluster.hpp"
#include "gen/emit/generate.hpp"
#include "gen/emit/templates.hpp"
#include "gen/hardware/encodings.hpp"
#include "sim/model/compile/loader.hpp"
#include "support/python.hpp"
#include "support/read_file.hpp"

namespace atomesh::sim::riscv {

/// atomesh_cpu_probe.v, which the build compiles in.
const std::map<std::string_view, std::string_view>& probe_files();

namespace {

struct TileCodes {
  TileCodes() {
    for (const auto& op : gen::encodings().op.values)
      ops.at(op.code) = tb::parse_op(op.name).value();
    for (const auto& status : gen::encodings().status.values) {
      statuses.at(static_cast<unsigned>(tb::parse_status(status.name).value())) = status.code;
    }
  }

  std::array<tb::Op, 32> ops{};
  std::array<unsigned, tb::kStatusCount> statuses{};
};

const TileCodes kTileCodes;

gen::Interface probe_interface(const gen::System& system) {
  gen::Interface probe{.module = "atomesh_cpu_probe",
                       .ports = {{"core_i", 32},
                                 {"hold_i"},
                                 {"reset_vector_i", 32},
                                 {"flush_i"},
                                 {"retires_o"},
                                 {"pc_o", 32},
                                 {"instruction_o", 32},
                                 {"target_o", 5},
                                 {"result_o", 32},
                                 {"traps_o"},
                                 {"trap_cause_o", 4},
                                 {"trap_value_o", 32},
                                 {"trap_vector_o", 32},
                                 {"access_pc_o", 32},
                                 {"aborted_o"},
                                 {"abort_irq_o"},
                                 {"irq_timeout_o"},
                                 {"age_o", 19}}};
  for (const std::vector<gen::Port>& group : {gen::core_port(), gen::fetch_port(system)}) {
    for (gen::Port port : group) {
      port.name.back() = port.is_input() ? 'o' : 'i';
      probe.ports.push_back(port);
    }
  }
  return probe;
}

/// Verilator neither inlines nor optimizes around a signal that has this comment.
std::string private_cpu_source() {
  return boost::erase_all_copy(cpu_source(), "/* verilator public */");
}

gen::Files all_sources(const gen::Hardware& hardware) {
  gen::Files rtl = gen::generate_rtl(hardware);
  for (const auto* files : {&gen::cluster_templates(), &probe_files()}) {
    for (const auto& [name, text] : *files) rtl.emplace(name, text);
  }
  rtl["atomesh_vexriscv.v"] = private_cpu_source();
  return rtl;
}

/// What the user's design lacks of a tile. That includes cluster/, if it was generated without.
gen::Files sources_beside_users(const gen::System& system) {
  std::string text;
  if (!system.rtl->lists.contains(gen::UserRtl::kClusterList)) {
    for (const auto& [name, source] : gen::generate_cluster(system)) {
      if (name.starts_with("cluster/") && name.ends_with(".v")) text += source;
    }
  }
  const std::string probe(probe_files().at("atomesh_cpu_probe.v"));
  text += gen::with_prefix(boost::erase_first_copy(probe, "`include \"atomesh_vexriscv.v\""),
                           system.prefix);
  return {{"cpu.v", private_cpu_source()}, {"probe.v", text}};
}

}  // namespace

const std::string& cpu_source() {
  static const std::string source =
      support::read_file(support::vexriscv_verilog(), std::string::npos);
  return source;
}

std::shared_ptr<const Compiled> compile_tile(const gen::System& system, ModelOptions options) {
  auto compiled = std::make_shared<Compiled>(system);
  compiled->interfaces = {probe_interface(system)};
  options.waves = Waves::None;
  load_modules(*compiled,
               system.rtl ? sources_beside_users(system) : all_sources(compiled->hardware),
               options);
  return compiled;
}

CpuTile::CpuTile(const Compiled& compiled, void* context, tb::CoreId core, tb::Address entry)
    : interface_(&compiled.interfaces.front()),
      instance_(compiled, 0, context, fmt::format("cpu{}", core), core),
      core_(core) {
  reset_vector_.set(entry);
  // The first edge resets the adapter, and the second the CPU.
  clock_.tick();
  clock_.tick();
  instance_.set_reset(false);
  req_ready_.set(1);
}

Pin CpuTile::pin(std::string_view name) const {
  return {instance_.port(name), 0, interface_->ports[interface_->index_of(name)].width};
}

std::optional<tb::Request> CpuTile::take_request() {
  if (!req_valid_.is_set()) return std::nullopt;
  is_requesting_ = true;
  tb::Request request{.op = kTileCodes.ops[op_.get()], .value = word(wdata_)};
  if (!tb::has_address(request.op)) return request;

  request.address = word(address_);
  request.size = static_cast<std::uint8_t>(1U << size_.get());
  request.uncached = uncached_.is_set();
  lane_shift_ = 8 * (4 - request.size - request.address % 4);
  request.value = request.op == tb::Op::Load
                      ? 0
                      : request.value >> lane_shift_ & ((tb::Value{1} << 8 * request.size) - 1);
  request.expected = static_cast<tb::Word>(wdata_.get() >> 32);
  return request;
}

void CpuTile::respond(const tb::Response& response) {
  is_requesting_ = false;
  req_ready_.set(1);
  rsp_valid_.set(1);
  status_.set(kTileCodes.statuses[static_cast<unsigned>(response.status)]);
  rdata_.set(response.value << lane_shift_);
  depth_.set(response.depth);
}

std::optional<CpuTile::Retired> CpuTile::retired() const {
  if (!retires_.is_set()) return std::nullopt;
  return {{word(pc_), word(instruction_), word(target_), word(result_)}};
}

std::optional<CpuTile::Exception> CpuTile::exception() const {
  if (!traps_.is_set()) return std::nullopt;
  return {{word(pc_), word(trap_cause_), word(trap_value_), word(trap_vector_)}};
}

void CpuTile::clock(tb::CpuPorts& ports, const ClusterSignals& cluster) {
  hold_.set(core_ != 0 && !cluster.released ? 1 : 0);
  reset_vector_.set(cluster.reset_vector);
  flush_.set(cluster.flush ? 1 : 0);
  abort_.set(ports.abort_line(core_) ? 1 : 0);
  serve_fetch_port(ports);
  clock_.tick();
  rsp_valid_.set(0);
  req_ready_.set(is_requesting_ ? 0 : 1);
}

void CpuTile::serve_fetch_port(tb::CpuPorts& ports) {
  const auto fetched = is_fetching_ ? ports.fetched(core_) : std::nullopt;
  fetch_response_.set(fetched ? 1 : 0);
  if (fetched) {
    is_fetching_ = false;
    fetch_error_.set(fetched->error ? 1 : 0);
    fetch_word_.set(fetched->word);
  }
  fetch_ready_.set(is_fetching_ ? 0 : 1);
  if (is_fetching_ || !fetch_valid_.is_set()) return;
  ports.fetch(core_, word(fetch_address_), fetch_fresh_.is_set());
  is_fetching_ = true;
}

}  // namespace atomesh::sim::riscv
