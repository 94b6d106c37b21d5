#include "sim/run/load_workload.hpp"

#include <charconv>
#include <set>
#include <stdexcept>
#include <vector>

#include <fmt/core.h>

#include "gen/config/address_map.hpp"
#include "gen/config/diagnostics.hpp"
#include "gen/config/domains.hpp"
#include "gen/config/memory_image.hpp"
#include "sim/run/load_program.hpp"
#include "sim/scenarios/scenarios.hpp"
#include "sim/streams/stream.hpp"
#include "sim/workloads/runtime/workload_settings.hpp"
#include "sim/workloads/workload_catalog.hpp"
#include "sw/sources.hpp"

namespace atomesh::sim {
namespace {

unsigned take_stalls(std::map<std::string, std::string>& settings) {
  constexpr unsigned kMostStalls = 99;
  const auto setting = settings.extract("stalls");
  if (setting.empty()) return 0;
  const std::string& text = setting.mapped();
  unsigned percent = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), percent);
  if (error != std::errc{} || end != text.data() + text.size() || percent > kMostStalls) {
    throw std::invalid_argument(fmt::format("--set stalls={}: give a whole percentage from 0 to {}",
                                            gen::echo(text), kMostStalls));
  }
  return percent;
}

bool is_meant_as_file(const std::filesystem::path& path) {
  std::error_code error;
  if (path.has_parent_path() || path.extension() == ".stream") return true;
  return std::filesystem::exists(path, error) && !std::filesystem::is_directory(path, error);
}

template <typename Entries>
std::vector<std::string> names_of(const Entries& entries) {
  std::vector<std::string> names;
  names.reserve(entries.size());
  for (const auto& entry : entries) names.emplace_back(entry.name);
  return names;
}

[[noreturn]] void refuse_unknown_workload(std::string_view name) {
  throw std::invalid_argument(
      fmt::format("there is no workload {}. Name a built-in one ({}), a program ({}), a scenario "
                  "({}), a .stream file or an ELF file",
                  gen::echo(name), gen::one_of(names_of(named_workloads())),
                  gen::one_of(names_of(sw::kPrograms)), gen::one_of(names_of(scenarios()))));
}

/// Adds the image's words to those of the workload, whose own win.
void add_image(std::vector<tb::InitialWord>& memory, const gen::MemoryImage& image) {
  std::set<tb::Address> taken;
  for (const tb::InitialWord& word : memory) taken.insert(word.address);
  tb::Address address = 0;
  for (const tb::Word value : gen::image_words(image)) {
    if (value != 0 && !taken.contains(address)) memory.push_back({address, value});
    address += 4;
  }
}

}  // namespace

std::vector<WorkloadInfo> named_workloads() {
  std::vector<WorkloadInfo> infos = builtin_workloads();
  infos.push_back(traffic::kInfo);
  return infos;
}

bool is_program(std::string_view workload) {
  if (is_builtin_program(workload)) return true;
  return !is_builtin_workload(workload) && workload != traffic::kInfo.name &&
         find_scenario(workload) == nullptr && sparc::is_elf_file(workload);
}

gen::Toml workload_system(std::string_view workload) {
  if (is_program(workload)) return program_system(std::string(workload));
  const Scenario* scenario = find_scenario(workload);
  if (scenario == nullptr) return {};
  return {.name = fmt::format("scenario {}", workload), .text = std::string(scenario->system)};
}

namespace {

std::string other_limit(const gen::System& system) {
  if (!system.has_logs()) {
    return fmt::format("{} more than {} lines (--speculative-lines)",
                       system.is_lazy() ? "written" : "touched", system.speculative_lines);
  }
  const std::string cache = fmt::format("(--cache-size {}, --ways {})",
                                        support::size_text(system.cache_size.count), system.ways);
  if (system.writes_through()) return "had to evict a line that it had written " + cache;
  if (system.nesting != "open") return "";
  return "stored, in an open child, to a set that an outer level had overflowed " + cache;
}

}  // namespace

tb::Platform platform_of(const gen::System& system) {
  return {.cores = system.cores,
          .banks = system.banks,
          .transactional = system.tm,
          .line_bytes = system.line_bytes(),
          .cache_bytes = system.cache_size.count,
          .ways = system.ways,
          .memory_bytes = system.memory_size.count,
          .log_bytes = system.has_logs() ? system.log_size.count : 0,
          .end_of_logs = static_cast<tb::Address>(gen::AddressMap(system).end()),
          .nesting_levels = system.levels(),
          .open_nesting = system.nesting == "open",
          .other_limit = other_limit(system)};
}

namespace {

LoadedWorkload load_by_kind(const RunOptions& options) {
  const std::string& name = options.workload;
  const tb::Platform platform = platform_of(options.system);
  std::map<std::string, std::string> settings = options.set;
  LoadedWorkload loaded{.stall_percent = take_stalls(settings)};

  if (!options.stream && is_program(name)) {
    loaded.program = load_program(options, settings);
    if (!is_builtin_program(name)) loaded.file = name;
    return loaded;
  }
  const gen::MemoryImage& image = options.system.memory_init;
  if (image && (is_builtin_workload(name) || find_scenario(name) != nullptr)) {
    throw std::invalid_argument(fmt::format(
        "memory-init {}: {} needs memory that starts as zeros; allowed: a .stream file, or "
        "--memory-init none",
        gen::echo(image.file), name));
  }
  if (name == traffic::kInfo.name) {
    loaded.traffic = traffic::make_plan(options.system, settings, options.seed);
    return loaded;
  }
  if (is_builtin_workload(name)) {
    loaded.workload = make_workload(name, settings, options.seed, platform);
    return loaded;
  }
  if (options.stream) {
    loaded.workload = load_stream(*options.stream, name, platform);
    add_image(loaded.workload.memory, image);
  } else if (const Scenario* scenario = find_scenario(name)) {
    loaded.workload = load_stream(scenario->stream, name, platform);
  } else if (is_meant_as_file(name)) {
    loaded.workload = load_stream_file(name, platform);
    loaded.file = name;
    add_image(loaded.workload.memory, image);
  } else {
    refuse_unknown_workload(name);
  }
  if (!settings.empty()) {
    throw workloads::UnknownSetting(
        settings.begin()->first,
        fmt::format("--set {}: {} has no such setting; the only one for a stream is stalls",
                    gen::echo(settings.begin()->first), name));
  }
  return loaded;
}

}  // namespace

LoadedWorkload load_workload(const RunOptions& options) {
  LoadedWorkload loaded = load_by_kind(options);
  if (loaded.program || options.arguments.empty()) return loaded;
  throw std::invalid_argument(fmt::format("{}: only a program takes arguments, and {} is none",
                                          gen::echo(options.arguments.front()),
                                          gen::echo(options.workload)));
}

}  // namespace atomesh::sim
