// `run` and `explain` on VexRiscv's RTL, with a program that needs no C library.
#include <algorithm>
#include <sstream>
#include <tuple>

#include <boost/endian/conversion.hpp>
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "flows/run/run_flow.hpp"
#include "gen/config/settings.hpp"
#include "gen/emit/cluster.hpp"
#include "gen/hardware/encodings.hpp"
#include "sim/program/program_loader.hpp"
#include "support/python.hpp"
#include "support/read_file.hpp"
#include "tests/support/report_data.hpp"
#include "tests/sw/c_programs.hpp"

namespace atomesh::test {
namespace {

constexpr const char* kRuntimeHeaders = ATOMESH_SOURCE_DIR "/sw/runtime/include";
const std::string kBenches = ATOMESH_SOURCE_DIR "/tests/rtl/benches";

struct BareProgram : CPrograms {
  BareProgram() { link({"-march=rv32im_zicsr", "-mabi=ilp32", "-Wl,-n"}); }

  void link(Words words) const {
    words.insert(words.begin(),
                 {"riscv64-unknown-elf-gcc", "-O1", "-g", "-ffreestanding", "-nostdlib",
                  "-mno-relax", "-I", kRuntimeHeaders, "-Wl,-Ttext=0x20001000,-Tdata=0x20040000",
                  source("bare_riscv"), "-o", "a.elf"});
    const Finished finished = run_process(words, folder.path());
    REQUIRE_MESSAGE(finished.status == 0, finished.err);
  }

  /// On the system of a SPARC program, whose model other tests have built.
  [[nodiscard]] static Words with(const Words& arguments, Words flags = {}) {
    flags.insert(flags.begin(),
                 {"a.elf", "--network=mesh", "--banks=4", "--memory=sram", "--cache-size=16K",
                  "--icache-size=16K", "--memory-size=896M", "--log-size=2M"});
    flags.emplace_back("--");
    flags.insert(flags.end(), arguments.begin(), arguments.end());
    return flags;
  }

  [[nodiscard]] std::string refusal(Words flags = {}) const {
    flags.insert(flags.begin(), {"run", "a.elf"});
    const Finished finished = run_atomesh(flags, folder.path());
    CHECK(finished.status == 2);
    return finished.err;
  }

  /// The line that ends with this comment.
  [[nodiscard]] static std::string line(const std::string& comment) {
    const std::string code = support::read_file(source("bare_riscv"), std::string::npos);
    const std::string before = code.substr(0, code.find("// " + comment + "\n"));
    return fmt::format("bare_riscv.c:{}", std::ranges::count(before, '\n') + 1);
  }
};

TEST_CASE_FIXTURE(BareProgram, "VexRiscv: four CPUs count in transactions, and are interrupted") {
  const nlohmann::json result = passes(with({"count"})).result;
  const nlohmann::json& program = result["program"];
  CHECK(program["cpu"] == "vexriscv");
  CHECK(result["commits"] == 4 * (2 * 12 + 3));
  CHECK(result["aborts"] > 0);
  CHECK(program["abort_interrupts"] == result["aborts"]);
  CHECK(program["interrupts_ended_in_reset"] == 0);
  REQUIRE(program["regions"].size() == 1);
  CHECK(program["regions"][0]["commits"] == result["commits"]);
  CHECK(program["regions"][0]["aborts"] == result["aborts"]);
  CHECK(program["regions"][0]["cycles"] < result["cycles"]);
  CHECK(program["regions"][0]["instructions"] < program["instructions"]);
}

TEST_CASE_FIXTURE(BareProgram, "VexRiscv: explain names the source lines and the data") {
  Words words = with({"count"});
  words.insert(words.begin(), "explain");
  const Finished finished = run_atomesh(words, folder.path());
  REQUIRE_MESSAGE(finished.status == 0, finished.err);
  for (const std::string& name :
       {line("global"), line("increment"), line("allocation"), std::string("counter")}) {
    CHECK_MESSAGE(has(finished.out, name), name, " in\n", finished.out);
  }
}

TEST_CASE_FIXTURE(BareProgram, "VexRiscv: the report names the source lines") {
  std::ignore = passes(with({"count"}, {"--report", "report.html"}));
  CHECK(has(report_data(folder / "report.html"), line("global")));
}

TEST_CASE_FIXTURE(BareProgram, "VexRiscv: a program has arguments, files, output and a status") {
  folder.write("input", "abcdef");
  const ProgramRun ran = run(with({"file", "input"}));
  CHECK(ran.status == 1);
  CHECK(ran.printed.starts_with("abcd"));
  CHECK(ran.result["message"] == "the program exited with status 7");
  CHECK(ran.result["program"]["inputs"][0]["path"] == "input");
}

TEST_CASE_FIXTURE(BareProgram, "VexRiscv: an interrupt that ends in a reset is counted") {
  const ProgramRun ran = passes(with({"reset"}));
  CHECK(ran.result["program"]["interrupts_ended_in_reset"] == 1);
  CHECK(ran.result["commits"] == 1);
  CHECK(has(ran.out, "1 interrupts, of which 1 ended in a reset"));
}

TEST_CASE_FIXTURE(BareProgram, "VexRiscv: an exit cancels the other cores' transactions") {
  const nlohmann::json result = passes(with({"exit"})).result;
  CHECK(result["aborts"] == 3);
  CHECK(result["commits"] == 0);
}

TEST_CASE_FIXTURE(BareProgram, "VexRiscv: a fault or a hang is reported with its place") {
  for (const auto& [mode, place, what] : std::vector<std::array<std::string, 3>>{
           {"null", "main+", "a load of 4 bytes at 0x0, where the program has nothing; is the"},
           {"write", "main+", "which is code or a constant"},
           {"divide", "main+", "division by zero"},
           {"jump", "main+", "a jump to 0x0, where the program has no code"},
           {"illegal", "main+", "the illegal instruction 0xffffffff, with no trap handler"},
           {"overflow", "recurse+", "the stack overflows"}}) {
    const std::string message = run(with({mode})).result["message"];
    CHECK_MESSAGE(message.starts_with(place), message);
    CHECK_MESSAGE(has(message, what), message);
  }
  const nlohmann::json hung = run(with({"spin"})).result;
  CHECK(hung["status"] == "livelock");
  CHECK(has(hung["message"].get<std::string>(), "main+"));
  CHECK(has(hung["message"].get<std::string>(), "held in reset: core 1"));
}

TEST_CASE_FIXTURE(BareProgram, "VexRiscv: what its RTL cannot run is refused with the reason") {
  CHECK(has(refusal({"--set", "fast-forward=on"}), "VexRiscv's RTL runs every instruction"));
  CHECK(has(refusal({"--checkpoint", "a.checkpoint"}), "only a SPARC program can be saved"));
  CHECK(has(refusal({"--cores", "65", "--network", "mesh"}), "at most 64 CPUs"));
  CHECK(has(refusal({"--memory-size", "1280K"}), "--memory-size"));
  for (const auto& [flags, reason] : std::vector<std::pair<Words, std::string>>{
           {{"-march=rv32imc_zicsr", "-mabi=ilp32", "-Wl,-n"}, "has compressed instructions"},
           {{"-march=rv32imf", "-mabi=ilp32f", "-Wl,-n"}, "needs floating-point registers"},
           {{"-march=rv64im_zicsr", "-mabi=lp64", "-Wl,-n", "-w"}, "is for RV64"},
           {{"-march=rv32im_zicsr", "-mabi=ilp32"}, "covers the loader's words"}}) {
    link(flags);
    const std::string message = refusal();
    const bool has_reason = has(message, reason);
    CHECK_MESSAGE(has_reason, message);
  }
}

TEST_CASE_FIXTURE(BareProgram, "VexRiscv: a run names the package that has the CPU's Verilog") {
  const auto python = folder.write("python", "#!/bin/sh\nexec python3 -I -S \"$@\"\n");
  std::filesystem::permissions(python, std::filesystem::perms::owner_all);
  const Finished finished =
      run_process({"env", "ATOMESH_PYTHON=" + python.string(), atomesh_program(), "run", "a.elf"},
                  folder.path());
  CHECK(finished.status == 4);
  CHECK_MESSAGE(has(finished.err, "lacks the Python package pythondata_cpu_vexriscv"),
                finished.err);
}

TEST_CASE_FIXTURE(BareProgram,
                  "cluster: a waveform shows each CPU's PC and function" * doctest::skip()) {
  std::ignore = passes({"a.elf", "--wave", "a.vcd", "--wave-around", "1", "--", "count"});
  const std::string wave = folder.read("a.vcd");
  const sim::Executable program(folder / "a.elf");
  const auto meet = std::ranges::find(program.symbols, "meet", &sim::Executable::Symbol::name);
  REQUIRE(meet != program.symbols.end());
  unsigned shown = 0;
  for (tb::Address pc = meet->span.start; pc < meet->span.end; pc += 4) {
    if (has(wave, fmt::format("{:b} ", pc))) ++shown;
  }
  CHECK(shown > 4);
  CHECK(has(wave, fmt::format("{:08b}", fmt::join(std::vector<int>{'m', 'e', 'e', 't', ' '}, ""))));
}

/// Each request as cluster_bench.v prints it, with the cycles counted from the first.
class Requests final : public tb::HistorySink {
 public:
  void initial(tb::Address /*address*/, tb::Word /*value*/) override {}
  void settled(tb::Cycle /*cycle*/) override {}
  void add(const tb::Row& row) override {
    add(row.core, row.issued, row.answered, gen::encodings().status.code(name(row.status)));
  }

  void add(tb::CoreId core, tb::Cycle issued, tb::Cycle answered, unsigned status) {
    if (lines.empty()) first_ = issued;
    lines.push_back(fmt::format("core {}, cycles {} to {}, status {}", core, issued - first_,
                                answered - first_, status));
  }

  Words lines;

 private:
  tb::Cycle first_ = 0;
};

TEST_CASE_FIXTURE(BareProgram,
                  "cluster: a run has the cycles of the cluster's own Verilog" * doctest::skip()) {
  const gen::System system =
      gen::resolve({.base = gen::cluster_defaults(),
                    .flags = {{"memory-size", "512K"}, {"stack-size", "16K"}, {"log-size", "4K"}}});
  const std::string elf = folder / "a.elf";
  Requests simulated;
  const sim::Result result =
      flows::run({.workload = elf, .system = system, .arguments = {"count"}, .sink = &simulated},
                 {})
          .result;
  REQUIRE_MESSAGE(result.outcome.verdict == tb::Verdict::Pass, result.outcome.message);
  REQUIRE(result.outcome.aborts > 10);

  const sim::Executable program(elf);
  std::string image;
  for (const auto& [address, word] :
       sim::initial_memory(program, system, {elf, "count"}).take_changes()) {
    image += fmt::format("@{:x} {:x}\n", address / 4, boost::endian::endian_reverse(word));
  }
  folder.write("image.hex", image);
  for (const auto& [path, text] : gen::generate_cluster(system)) folder.write(path, text);
  const Finished built =
      run_process({"iverilog", "-Irtl", "-I" + kBenches, "-c", "cluster/cluster.f",
                   support::vexriscv_verilog(), kBenches + "/cluster_bench.v", "-scluster_bench",
                   "-obench.vvp", fmt::format("-Pcluster_bench.ENTRY={}", program.entry),
                   fmt::format("-Pcluster_bench.LATENCY={}", system.memory_latency)},
                  folder.path());
  REQUIRE_MESSAGE(built.status == 0, built.err);

  const std::string log = run_process({"vvp", "-n", "bench.vvp"}, folder.path()).out;
  Requests real;
  std::istringstream lines(log);
  for (unsigned core = 0, issued = 0, answered = 0, status = 0;
       lines >> core >> issued >> answered >> status;) {
    real.add(core, issued, answered, status);
  }
  // The bench stops as the program asks to exit, and the other cores spin for a little longer.
  constexpr std::size_t kAfterExit = 20;
  REQUIRE_MESSAGE(real.lines.size() + kAfterExit > simulated.lines.size(), log.substr(0, 1000));
  for (std::size_t index = 0; index < real.lines.size(); ++index) {
    REQUIRE(real.lines[index] == simulated.lines.at(index));
  }
}

}  // namespace
}  // namespace atomesh::test
