#include "flows/synth/synth_flow.hpp"

#include <algorithm>
#include <chrono>
#include <fstream>
#include <regex>
#include <system_error>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "flows/board/litex.hpp"
#include "flows/synth/design_copy.hpp"
#include "gen/config/user_rtl.hpp"
#include "gen/emit/cluster.hpp"
#include "gen/emit/generate.hpp"
#include "gen/output/output.hpp"
#include "sim/model/compile/policy_check.hpp"
#include "sim/model/model.hpp"
#include "support/external_tools.hpp"
#include "support/staged_files.hpp"
#include "support/temporary_folder.hpp"
#include "support/tool_error.hpp"

namespace atomesh::flows::synth {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

/// A native tool, or else YoWASP's: on the PATH, or in the venv/ beside this program.
std::string needed_tool(const std::string& name, std::string_view source) {
  std::error_code ignored;
  const fs::path venv = fs::read_symlink("/proc/self/exe", ignored).parent_path() / "venv/bin";
  for (const std::string& candidate : {name, "yowasp-" + name, venv.string() + "/yowasp-" + name}) {
    if (const auto found = support::find_on_path(candidate)) return found->string();
  }
  throw support::ToolError(
      fmt::format("synthesis needs {}, which is not on the PATH; {}", name, source));
}

std::string shortage(std::string_view what, unsigned long needed, unsigned long present) {
  return needed <= present ? "" : fmt::format("it needs {} {} of {}", needed, what, present);
}

class Flow {
 public:
  /// Finds the tools first, so that nobody waits for Yosys to learn that the next one is missing.
  explicit Flow(const FlowOptions& options)
      : options_(options),
        synthesis_(options.synthesis),
        yosys_(needed_tool("yosys", "on Debian, `apt-get install yosys`")),
        work_(synthesis_.folder()) {
    const Target& target = synthesis_.target;
    if (options.place && !target.nextpnr.empty()) {
      const std::string source = target.nextpnr_source + ", or pass --no-place";
      nextpnr_ = needed_tool(target.nextpnr.front(), source);
      if (synthesis_.board) packer_ = needed_tool("ecppack", source);
    }
    if (synthesis_.with_cpus) board::require_litex_tools();
    if (synthesis_.system.rtl && options.folder)
      require_apart(*synthesis_.system.rtl, *options.folder);
    root_ = options.folder ? *options.folder : support::temporary_folder("synth");
  }

  FlowResult run() && {
    try {
      write_inputs();
      if (synthesis_.with_cpus) write_soc();
      synthesize();
      if (options_.place && result_.misfit.empty()) {
        if (!nextpnr_.empty()) {
          place_with_nextpnr();
        } else if (synthesis_.board && !synthesis_.with_cpus) {
          place_with_vivado();
        }
      }
    } catch (const sim::BuildInterrupted&) {
      result_.interrupted = true;
    } catch (const std::invalid_argument&) {
      if (!options_.folder) fs::remove_all(root_);
      throw;
    }
    if (!options_.folder) fs::remove_all(root_);
    return std::move(result_);
  }

 private:
  void write_inputs() {
    const auto generate = synthesis_.with_cpus ? gen::generate_cluster : gen::generate;
    gen::Files design =
        synthesis_.system.rtl ? design_copy(synthesis_) : generate(synthesis_.system);
    const gen::Files inputs = synthesis_.inputs(design);
    gen::write_design(root_, synthesis_.system, std::move(design));
    // Nothing of an earlier run may pass for a result of this one.
    for (const char* name :
         {"counted.json", "netlist.json", "timing.json", "routed.config", "self_test.bit",
          "soc.bit", "yosys.log", "nextpnr.log", "ecppack.log", "vivado.log"}) {
      fs::remove(root_ / work_ / name);
    }
    support::StagedFiles staging;
    for (const auto& [name, text] : inputs) staging.add(root_ / work_ / name, text);
    staging.commit();
  }

  /// What to poll while a tool runs.
  [[nodiscard]] std::function<void()> progress_of(const std::string& tool,
                                                  std::string_view doing) const {
    const auto start = std::chrono::steady_clock::now();
    return [=, this, shown = std::chrono::seconds(-1)]() mutable {
      if (options_.interrupt != nullptr && *options_.interrupt) throw sim::BuildInterrupted();
      const auto spent = std::chrono::duration_cast<std::chrono::seconds>(
          std::chrono::steady_clock::now() - start);
      if (spent == shown || !options_.progress) return;
      shown = spent;
      options_.progress(fmt::format("{} with {}: {} s", doing, tool, spent.count()));
    };
  }

  void write_soc() const {
    board::write_soc({.board = synthesis_.board->name,
                      .mhz = synthesis_.clock_mhz,
                      .design = root_,
                      .output = root_ / work_},
                     progress_of("LiteX", "Building the SoC and its BIOS"));
  }

  /// Paths in the command start from the design's folder: YoWASP's tools do not see all others.
  void call(const std::string& tool, std::string_view doing, const Words& command) const {
    try {
      support::run_tool(command, root_, work_ + tool + ".log", progress_of(tool, doing));
    } catch (const support::ToolError&) {
      fail(tool);
    }
  }

  [[nodiscard]] fs::path log_of(const std::string& tool) const {
    return root_ / work_ / (tool + ".log");
  }

  [[noreturn]] void fail(const std::string& tool, std::string_view how = "failed") const {
    throw support::ToolError(fmt::format("{} {}; its log is {}", tool, how, log_of(tool).string()));
  }

  /// Calls `found` for each line of the tool's log that has the pattern.
  void scan_log(const std::string& tool, const char* pattern,
                const std::function<void(const std::smatch&)>& found) const {
    const std::regex expression(pattern);
    std::ifstream log(log_of(tool));
    std::smatch match;
    for (std::string line; std::getline(log, line);) {
      if (std::regex_search(line, match, expression)) found(match);
    }
  }

  /// Throws the error in Yosys's log as bad input, if it is about a line or a module.
  void refuse_users_error(const gen::UserRtl& rtl) const {
    scan_log("yosys", R"(^(\S+:\d+)\S*: ERROR: (.*))", [&](const std::smatch& match) {
      throw std::invalid_argument(rtl.placed(match.format("$1: $2")));
    });
    scan_log("yosys", "^ERROR: (Module .*)", [&](const std::smatch& match) {
      throw std::invalid_argument(fmt::format("{}: {}", rtl.folder, match.str(1)));
    });
  }

  void synthesize() {
    try {
      call("yosys", "Synthesizing", {yosys_, "-s", work_ + "yosys.ys"});
    } catch (const support::ToolError&) {
      if (synthesis_.system.rtl) refuse_users_error(*synthesis_.system.rtl);
      sim::check_policy_in_yosys(synthesis_.system, yosys_, options_.interrupt);
      throw;
    }
    std::ifstream netlist(root_ / work_ / "counted.json");
    try {
      result_.utilization = take_utilization(synthesis_, netlist);
    } catch (const std::exception& error) {
      fail("yosys", fmt::format("left no netlist that can be counted ({})", error.what()));
    }
    const Area& area = result_.utilization->total;
    const Part& part = synthesis_.target.part;
    result_.misfit = shortage("block RAMs", area.block_rams, part.block_rams);
    if (result_.misfit.empty()) result_.misfit = shortage("LUTs", area.luts, part.luts);
  }

  void place_with_nextpnr() {
    Words command = synthesis_.target.nextpnr;
    command.front() = nextpnr_;
    command.insert(command.end(),
                   {"--json", work_ + "netlist.json", "--report", work_ + "timing.json", "--freq",
                    std::to_string(synthesis_.clock_mhz), "--seed", std::to_string(options_.seed),
                    "--timing-allow-fail"});
    if (synthesis_.board) {
      const std::string pins = synthesis_.with_cpus ? work_ + "gateware/soc.lpf"
                                                    : "board/" + synthesis_.board->name + ".lpf";
      // The last has the router try again on paths that miss the clock.
      command.insert(command.end(),
                     {"--lpf", pins, "--textcfg", work_ + "routed.config", "--tmg-ripup"});
    }
    try {
      call("nextpnr", "Placing and routing", command);
    } catch (const support::ToolError&) {
      read_misfit();
      if (result_.misfit.empty()) throw;
      return;
    }

    const double fmax = reported_fmax();
    result_.fmax_mhz = fmax;
    if (!synthesis_.board || fmax < synthesis_.clock_mhz) return;
    call("ecppack", "Packing",
         {packer_, "--compress", work_ + "routed.config", work_ + synthesis_.bitstream()});
    take_bitstream("ecppack");
  }

  /// LUTs, flip-flops and carries share cells, so only packing shows whether a tight design fits.
  void read_misfit() {
    scan_log("nextpnr", R"((\w+): +(\d+)/ *(\d+) +\d+%)", [&](const std::smatch& match) {
      if (!result_.misfit.empty()) return;
      result_.misfit =
          shortage(match.str(1) + " cells", std::stoul(match[2]), std::stoul(match[3]));
    });
    scan_log("nextpnr", "Unable to find legal placement", [&](const std::smatch&) {
      if (result_.misfit.empty()) result_.misfit = "nextpnr finds no place for some cells";
    });
  }

  [[nodiscard]] double reported_fmax() const {
    std::ifstream file(root_ / work_ / "timing.json");
    try {
      const nlohmann::json clocks = nlohmann::json::parse(file).at("fmax");
      if (clocks.size() == 1) return clocks.front().at("achieved");
    } catch (const nlohmann::json::exception&) {
      fail("nextpnr", "left no timing report");
    }
    fail("nextpnr", "did not time exactly one clock");
  }

  void place_with_vivado() {
    const auto vivado = support::find_on_path("vivado");
    result_.lacks_vivado = !vivado;
    if (!vivado || !synthesis_.board) return;
    call("vivado", "Building",
         {vivado->string(), "-mode", "batch", "-nolog", "-nojournal", "-source",
          "board/" + synthesis_.board->name + ".tcl", "-tclargs",
          std::to_string(synthesis_.clock_mhz)});
    scan_log("vivado", R"(^Fmax: (\d+(\.\d+)?) MHz)",
             [&](const std::smatch& match) { result_.fmax_mhz = std::stod(match[1]); });
    if (!result_.fmax_mhz) fail("vivado", "reported no Fmax");
    if (*result_.fmax_mhz >= synthesis_.clock_mhz) take_bitstream("vivado");
  }

  void take_bitstream(const std::string& tool) {
    const fs::path file = root_ / work_ / synthesis_.bitstream();
    if (!fs::exists(file)) fail(tool, "left no bitstream");
    result_.bitstream = file;
  }

  const FlowOptions& options_;
  const Synthesis& synthesis_;
  std::string yosys_;
  std::string nextpnr_;
  std::string packer_;
  std::string work_;
  fs::path root_;
  FlowResult result_;
};

}  // namespace

FlowResult run_flow(const FlowOptions& options) { return Flow(options).run(); }

}  // namespace atomesh::flows::synth
