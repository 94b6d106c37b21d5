// The Verilated tile of one VexRiscv, in the harness's terms.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "sim/model/engine/compiled.hpp"
#include "sim/model/engine/pin.hpp"
#include "sim/model/model.hpp"
#include "tb/cpu_ports.hpp"

namespace atomesh::sim::riscv {

/// VexRiscv's Verilog. Throws ToolError if its package is missing.
const std::string& cpu_source();

/// Takes the tile from the model cache, building it if need be. One serves all systems that nest
/// alike.
std::shared_ptr<const Compiled> compile_tile(const gen::System& system, ModelOptions options);

/// What the cluster's registers tell all tiles.
struct ClusterSignals {
  tb::Address reset_vector = 0;
  bool released = false;  ///< Until then, only core 0 runs.
  bool flush = false;
};

class CpuTile {
 public:
  struct Retired {
    tb::Address pc = 0;
    tb::Word instruction = 0;
    unsigned target = 0;  ///< The register that it writes, or 0.
    tb::Word result = 0;
  };

  struct Exception {
    tb::Address pc = 0;
    unsigned cause = 0;  ///< As in mcause.
    tb::Word value = 0;  ///< As in mtval.
    tb::Address handler = 0;
  };

  /// Resets the tile. `context` is a ModelHost's, and must outlive it.
  CpuTile(const Compiled& compiled, void* context, tb::CoreId core, tb::Address entry);

  // What this cycle shows.

  /// With the design's address. The caller must offer it to the core port in this cycle.
  std::optional<tb::Request> take_request();
  /// The instruction behind any request but a `validate`, which is the adapter's own.
  [[nodiscard]] tb::Address access_pc() const { return word(access_pc_); }

  [[nodiscard]] std::optional<Retired> retired() const;
  [[nodiscard]] std::optional<Exception> exception() const;

  [[nodiscard]] bool is_held() const { return hold_.is_set(); }
  [[nodiscard]] bool is_fetching() const { return is_fetching_; }
  /// From an abort until it resumes, the CPU may compute with data of two different times.
  [[nodiscard]] bool is_aborted() const { return aborted_.is_set(); }
  [[nodiscard]] bool has_abort_interrupt() const { return abort_irq_.is_set(); }
  [[nodiscard]] bool interrupt_ends_in_reset() const { return irq_timeout_.is_set(); }
  /// It counts cycles only during such a transaction.
  [[nodiscard]] tb::Word best_effort_age() const { return word(age_); }

  // What this cycle's clock edge takes.

  void respond(const tb::Response& response);

  /// Ends the cycle, in which it serves the fetch port and the abort line.
  void clock(tb::CpuPorts& ports, const ClusterSignals& cluster);

 private:
  [[nodiscard]] Pin pin(std::string_view name) const;
  static tb::Word word(const Pin& pin) { return static_cast<tb::Word>(pin.get()); }
  void serve_fetch_port(tb::CpuPorts& ports);

  const gen::Interface* interface_;
  Instance instance_;
  Instance::Clock clock_ = instance_.clock();
  tb::CoreId core_;
  unsigned lane_shift_ = 0;  ///< Of the latest request.
  bool is_requesting_ = false;
  bool is_fetching_ = false;

  Pin hold_ = pin("hold_i"), reset_vector_ = pin("reset_vector_i"), flush_ = pin("flush_i");

  Pin req_valid_ = pin("req_valid_o"), req_ready_ = pin("req_ready_i"), op_ = pin("req_op_o");
  Pin address_ = pin("req_address_o"), size_ = pin("req_size_o"), wdata_ = pin("req_wdata_o");
  Pin uncached_ = pin("req_uncached_o"), rsp_valid_ = pin("rsp_valid_i");
  Pin status_ = pin("rsp_status_i"), rdata_ = pin("rsp_rdata_i"), depth_ = pin("rsp_depth_i");
  Pin abort_ = pin("abort_i");

  Pin fetch_valid_ = pin("fetch_valid_o"), fetch_ready_ = pin("fetch_ready_i");
  Pin fetch_address_ = pin("fetch_address_o"), fetch_fresh_ = pin("fetch_fresh_o");
  Pin fetch_response_ = pin("fetch_answer_i"), fetch_error_ = pin("fetch_error_i");
  Pin fetch_word_ = pin("fetch_word_i");

  Pin retires_ = pin("retires_o"), pc_ = pin("pc_o"), instruction_ = pin("instruction_o");
  Pin target_ = pin("target_o"), result_ = pin("result_o"), access_pc_ = pin("access_pc_o");
  Pin traps_ = pin("traps_o"), trap_cause_ = pin("trap_cause_o");
  Pin trap_value_ = pin("trap_value_o"), trap_vector_ = pin("trap_vector_o");
  Pin aborted_ = pin("aborted_o"), abort_irq_ = pin("abort_irq_o");
  Pin irq_timeout_ = pin("irq_timeout_o"), age_ = pin("age_o");
};

}  // namespace atomesh::sim::riscv
