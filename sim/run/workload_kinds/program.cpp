// C programs for either CPU: an ELF file, a checkpoint, or a built-in program of sw/programs.
#include <algorithm>
#include <iterator>
#include <sstream>
#include <stdexcept>

#include <fmt/core.h>

#include "gen/config/diagnostics.hpp"
#include "gen/emit/cluster.hpp"
#include "sim/program/program_loader.hpp"
#include "sim/riscv/cluster_run.hpp"
#include "sim/run/testbench.hpp"
#include "sim/run/workload_kind.hpp"
#include "sim/run/workload_kinds/program_details.hpp"
#include "sim/run/workload_kinds/set_up.hpp"
#include "sim/sparc/launch.hpp"
#include "sim/workloads/runtime/workload_settings.hpp"
#include "support/digest.hpp"
#include "sw/sources.hpp"

namespace atomesh::sim {
namespace {

gen::Toml default_system_for(const std::string& name, CpuKind cpu, const Span& data) {
  return {.name = name,
          .text = cpu == CpuKind::Sparc ? sparc::system_for(data) : gen::cluster_defaults().text};
}

class ProgramWorkload : public Workload {
 public:
  using Workload::Workload;

  [[nodiscard]] std::string why_not_replayable() const override {
    return "a program's run is not shrunk";
  }

  [[nodiscard]] SymbolLookup symbols() const override {
    return [program = launch_.executable, system = system_](tb::Address start, tb::Address size) {
      return names_in(*program, system, {start, start + size});
    };
  }

  [[nodiscard]] FunctionNames function_names() const override {
    return [program = launch_.executable](tb::Address pc) {
      const Executable::Symbol* function = program->symbol_at(pc);
      return function == nullptr ? "" : function->name;
    };
  }

  void run(Testbench& testbench) override {
    Console console = testbench.options().console;
    console.files.protected_files = testbench.outputs().protected_files();
    console.files.reading = [&](const std::string& path) {
      if (!path.empty()) testbench.outputs().protect({path, "a file that the program reads"});
    };
    if (executable().cpu == CpuKind::Sparc) {
      run_on_sparc(testbench, console);
    } else {
      run_on_vexriscv(testbench, console);
    }
  }

  [[nodiscard]] std::string code_digest(const RunOptions& options) final {
    const std::string code = digest_of_program(options);
    return cpu(options.set) == CpuKind::Sparc ? code : support::digest(code + riscv::cpu_source());
  }

  void build_model(const RunOptions& options) const final {
    if (cpu(options.set) == CpuKind::VexRiscv)
      riscv::compile_tile(options.system, model_options(options));
    Workload::build_model(options);
  }

 protected:
  /// A checkpoint, read or written, implies fast-forwarding.
  void read_modes(workloads::Settings& given, const RunOptions& options, bool fast_forwards) {
    if (cpu(options.set) == CpuKind::VexRiscv) return refuse_modes(given, options);
    const bool is_implied = options.checkpoint || launch_.checkpoint != nullptr;
    launch_.fast_forwards =
        given.choice("fast-forward", {"off", "on"}, fast_forwards || is_implied ? 1 : 0) == 1;
    if (is_implied && !launch_.fast_forwards) {
      given.refuse("fast-forward", "a checkpoint is of a fast-forwarded run; allowed: on");
    }
    launch_.skips_waits = given.choice("skip-waits", {"off", "on"}, 1) == 1;
  }

  /// `checkpoint` must outlive the run.
  void start_from(const sparc::Checkpoint& checkpoint) {
    launch_.checkpoint = &checkpoint;
    launch_.arguments = checkpoint.arguments;
  }

  /// The program gets `first`, then the words of `--set args`, then those after `--`.
  void read_arguments(workloads::Settings& given, const RunOptions& options,
                      std::vector<std::string> first) {
    std::vector<std::string>& arguments = launch_.arguments = std::move(first);
    if (const std::string* text = given.read("args")) {
      std::istringstream words(*text);
      arguments.insert(arguments.end(), std::istream_iterator<std::string>(words), {});
    }
    arguments.insert(arguments.end(), options.arguments.begin(), options.arguments.end());
  }

  void set_executable(std::shared_ptr<const Executable> program, const gen::System& system) {
    launch_.executable = std::move(program);
    check_fit(*launch_.executable, name(), system);
    system_ = system;
  }

  [[nodiscard]] const Executable& executable() const { return *launch_.executable; }

 private:
  [[nodiscard]] bool is_program() const override { return true; }

  /// These two need no load().
  [[nodiscard]] virtual CpuKind cpu(const SetPairs& settings) const = 0;
  [[nodiscard]] virtual std::string digest_of_program(const RunOptions& options) {
    return Workload::code_digest(options);
  }

  /// VexRiscv is RTL too, so there is nothing quicker to run a part of the program on.
  void refuse_modes(workloads::Settings& given, const RunOptions& options) const {
    if (options.checkpoint) {
      throw std::invalid_argument(
          fmt::format("--checkpoint: only a SPARC program can be saved, and {} runs on VexRiscv",
                      gen::echo(name())));
    }
    for (const char* key : {"fast-forward", "skip-waits"}) {
      if (given.choice(key, {"off", "on"}, 0) == 1)
        given.refuse(key, "VexRiscv's RTL runs every instruction; allowed: off");
    }
  }

  void run_on_sparc(Testbench& testbench, Console& console) {
    const RunOptions& options = testbench.options();
    SetUp set_up(options, testbench.outputs());
    launch_.observe = [&](sparc::Process& process) { testbench.hooks().observe(process); };
    std::optional<ProgramResult> program;
    testbench.run_cores([&](const Testbench::Driver& drive) {
      sparc::Launch launch = launch_;
      set_up.attach(launch, console);
      testbench.result().host.from_checkpoint = launch.checkpoint != nullptr;
      return sparc::launch(launch, system_, platform_of(system_), console,
                           {.max_cycles = options.max_cycles,
                            .skips_waits = launch.skips_waits,
                            .interrupt = options.interrupt,
                            .progress = testbench.progress_reporter("instructions fast-forwarded")},
                           drive, program.emplace());
    });
    if (program) add_program_details(testbench.result(), std::move(*program));
    set_up.finish(testbench.result());
  }

  void run_on_vexriscv(Testbench& testbench, const Console& console) {
    const RunOptions& options = testbench.options();
    std::shared_ptr<const Compiled> tile;
    std::optional<ProgramResult> program;
    testbench.run_cores(
        [&](const Testbench::Driver& drive) {
          riscv::ClusterRun cluster(launch_.executable, system_, launch_.arguments, console, tile,
                                    options.seed);
          testbench.hooks().observe(cluster);
          return cluster.run(drive, program.emplace());
        },
        [&] { tile = riscv::compile_tile(system_, model_options(options)); });
    if (program) add_program_details(testbench.result(), std::move(*program));
  }

  sparc::Launch launch_;
  gen::System system_;
};

/// <simapi.h>'s goto_real() asks to leave the simulator. The symbol is from
/// sw/runtime/optional/simapi.c.
bool uses_simapi(const Executable& program) {
  return std::ranges::any_of(program.symbols, [](const Executable::Symbol& symbol) {
    return symbol.name == "__atomesh_in_simapi_region";
  });
}

class ElfFile final : public ProgramWorkload {
 public:
  using ProgramWorkload::ProgramWorkload;

  [[nodiscard]] gen::Toml default_system(const SetPairs& /*settings*/) const override {
    const Executable program(name());
    return default_system_for(name(), program.cpu, program.data);
  }

  [[nodiscard]] std::optional<InputFile> file() const override { return {{name(), "the program"}}; }

 private:
  [[nodiscard]] CpuKind cpu(const SetPairs& /*settings*/) const override {
    return Executable(name()).cpu;
  }

  void prepare(const RunOptions& options, const SetPairs& settings) override {
    workloads::Settings given(name(), settings);
    auto program = std::make_shared<Executable>(name());
    read_modes(given, options, uses_simapi(*program));
    read_arguments(given, options, {name()});
    given.refuse_unread_keys();
    set_executable(std::move(program), options.system);
  }
};

class CheckpointFile final : public ProgramWorkload {
 public:
  explicit CheckpointFile(const std::string& name)
      : ProgramWorkload(name), checkpoint_(sparc::Checkpoint::read(name)) {}

  [[nodiscard]] gen::Toml default_system(const SetPairs& /*settings*/) const override {
    return {.name = name(), .text = checkpoint_.default_system()};
  }

  [[nodiscard]] std::optional<InputFile> file() const override {
    return {{name(), "the checkpoint"}};
  }

 private:
  [[nodiscard]] CpuKind cpu(const SetPairs& /*settings*/) const override { return CpuKind::Sparc; }

  void prepare(const RunOptions& options, const SetPairs& settings) override {
    if (!options.arguments.empty()) {
      throw std::invalid_argument(
          fmt::format("{}: {} is a checkpoint, whose program already has its arguments",
                      gen::echo(options.arguments.front()), gen::echo(name())));
    }
    start_from(checkpoint_);
    workloads::Settings given(name(), settings);
    read_modes(given, options, true);
    given.refuse_unread_keys();
    checkpoint_.check_system(name(), options.system);
    set_executable(checkpoint_.executable, options.system);
  }

  sparc::Checkpoint checkpoint_;
};

class BuiltinProgramWorkload final : public ProgramWorkload {
 public:
  using ProgramWorkload::ProgramWorkload;

  // All built-in programs fit the smallest memory regions, so none has to be compiled for this.
  [[nodiscard]] gen::Toml default_system(const SetPairs& settings) const override {
    return default_system_for(name(), cpu(settings), sparc::kSmallestData);
  }

 private:
  static CpuKind read_cpu(workloads::Settings& given) {
    return static_cast<CpuKind>(given.choice("cpu", kCpuNames, 0));
  }

  [[nodiscard]] CpuKind cpu(const SetPairs& settings) const override {
    workloads::Settings given(name(), settings);
    return read_cpu(given);
  }

  // The source is part of this program, but the code also depends on the cross compiler.
  [[nodiscard]] std::string digest_of_program(const RunOptions& options) override {
    load(options);
    std::string image;
    for (const Executable::Segment& segment : executable().segments) {
      image += fmt::format("{} {}", segment.address, segment.bytes);
    }
    return support::digest(image);
  }

  void prepare(const RunOptions& options, const SetPairs& settings) override {
    workloads::Settings given(name(), settings);
    const CpuKind kind = read_cpu(given);
    read_modes(given, options, true);
    const std::vector<std::string_view> sizes{"small", "full"};
    const std::string size(sizes[given.choice("size", sizes, 0)]);
    const std::string_view sync =
        sw::kSyncs[given.choice("sync", sw::kSyncs, options.system.tm ? 0 : 1)];
    if (sync == "tm" && !options.system.tm) {
      given.refuse("sync", "this system has no transactions (--tm off); allowed: lock or stm");
    }
    read_arguments(given, options, {name(), size});
    given.refuse_unread_keys();

    if (!options.compile) {
      throw std::invalid_argument(fmt::format(
          "{} is a C program that must be compiled; call flows::run(), or set RunOptions::compile",
          name()));
    }
    set_executable(std::make_shared<Executable>(options.compile(options, sim::name(kind), sync)),
                   options.system);
  }
};

}  // namespace

WorkloadKind builtin_program_kind() {
  return {.list = "programs",
          .names = infos_of(sw::kPrograms),
          .make = make_named<BuiltinProgramWorkload>};
}

WorkloadKind elf_file_kind() {
  return {.accepts_file = [](const std::string& path) { return is_elf_file(path); },
          .make = make_named<ElfFile>};
}

WorkloadKind checkpoint_file_kind() {
  return {.accepts_file = [](const std::string& path) { return sparc::is_checkpoint_file(path); },
          .make = make_named<CheckpointFile>};
}

}  // namespace atomesh::sim
