// C programs for the SPARC cores: an ELF file, a checkpoint, or a built-in program of sw/programs.
#include <algorithm>
#include <iterator>
#include <sstream>
#include <stdexcept>

#include <fmt/core.h>

#include "gen/config/diagnostics.hpp"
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

class ProgramWorkload : public Workload {
 public:
  using Workload::Workload;

  [[nodiscard]] std::string why_not_replayable() const override {
    return "a program's run is not shrunk";
  }

  [[nodiscard]] SymbolLookup symbols() const override {
    return [program = launch_.executable, system = system_](tb::Address start, tb::Address size) {
      return sparc::names_in(*program, system, {start, start + size});
    };
  }

  [[nodiscard]] FunctionNames function_names() const override {
    return [program = launch_.executable](tb::Address pc) {
      const sparc::Executable::Symbol* function = program->symbol_at(pc);
      return function == nullptr ? "" : function->name;
    };
  }

  void run(Testbench& testbench) override {
    const RunOptions& options = testbench.options();
    SetUp set_up(options, testbench.outputs());
    sparc::Console console = options.console;
    console.files.protected_files = testbench.outputs().protected_files();
    console.files.reading = [&](const std::string& path) {
      if (!path.empty()) testbench.outputs().protect({path, "a file that the program reads"});
    };
    launch_.observe = [&](sparc::Process& process) { testbench.hooks().observe(process); };
    std::optional<sparc::ProgramResult> program;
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

 protected:
  /// A checkpoint, read or written, implies fast-forwarding.
  void read_modes(workloads::Settings& given, const RunOptions& options, bool fast_forwards) {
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

  void set_executable(std::shared_ptr<const sparc::Executable> program, const gen::System& system) {
    launch_.executable = std::move(program);
    sparc::check_fit(*launch_.executable, name(), system);
    system_ = system;
  }

  [[nodiscard]] const sparc::Executable& executable() const { return *launch_.executable; }

 private:
  [[nodiscard]] bool is_program() const override { return true; }

  sparc::Launch launch_;
  gen::System system_;
};

/// <simapi.h>'s goto_real() asks to leave the simulator. The symbol is from
/// sw/runtime/optional/simapi.c.
bool uses_simapi(const sparc::Executable& program) {
  return std::ranges::any_of(program.symbols, [](const sparc::Executable::Symbol& symbol) {
    return symbol.name == "__atomesh_in_simapi_region";
  });
}

class ElfFile final : public ProgramWorkload {
 public:
  using ProgramWorkload::ProgramWorkload;

  [[nodiscard]] gen::Toml default_system() const override {
    return {.name = name(), .text = sparc::system_for(sparc::Executable(name()).data)};
  }

  [[nodiscard]] std::optional<InputFile> file() const override { return {{name(), "the program"}}; }

 private:
  void prepare(const RunOptions& options, const SetPairs& settings) override {
    workloads::Settings given(name(), settings);
    auto program = std::make_shared<sparc::Executable>(name());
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

  [[nodiscard]] gen::Toml default_system() const override {
    return {.name = name(), .text = checkpoint_.default_system()};
  }

  [[nodiscard]] std::optional<InputFile> file() const override {
    return {{name(), "the checkpoint"}};
  }

 private:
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
  [[nodiscard]] gen::Toml default_system() const override {
    return {.name = name(), .text = sparc::system_for(sparc::kSmallestData)};
  }

  // The source is part of this program, but the code also depends on the cross compiler.
  [[nodiscard]] std::string code_digest(const RunOptions& options) override {
    load(options);
    std::string image;
    for (const sparc::Executable::Segment& segment : executable().segments) {
      image += fmt::format("{} {}", segment.address, segment.bytes);
    }
    return support::digest(image);
  }

 private:
  void prepare(const RunOptions& options, const SetPairs& settings) override {
    workloads::Settings given(name(), settings);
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
    set_executable(std::make_shared<sparc::Executable>(options.compile(options, sync)),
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
  return {.accepts_file = [](const std::string& path) { return sparc::is_elf_file(path); },
          .make = make_named<ElfFile>};
}

WorkloadKind checkpoint_file_kind() {
  return {.accepts_file = [](const std::string& path) { return sparc::is_checkpoint_file(path); },
          .make = make_named<CheckpointFile>};
}

}  // namespace atomesh::sim
