#include "flows/board/serial_load.hpp"

#include <stdexcept>

#include <boost/algorithm/hex.hpp>
#include <boost/endian/conversion.hpp>
#include <fmt/core.h>

#include "flows/board/litex.hpp"
#include "gen/config/diagnostics.hpp"
#include "gen/config/settings.hpp"
#include "sim/program/program_loader.hpp"
#include "support/byte_size.hpp"
#include "support/process.hpp"
#include "support/read_file.hpp"
#include "support/staged_files.hpp"
#include "support/tool_error.hpp"
#include "support/work_folder.hpp"
#include "sw/runtime/include/atomesh/cluster.h"
#include "sw/runtime/include/atomesh/machine.h"

namespace atomesh::flows::board {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kDescriptionFormat = 1;

/// The other end is litex/atomesh_litex/loader.py.
class SerialLine {
 public:
  explicit SerialLine(const LoadOptions& options) : options_(options) {}

  [[nodiscard]] Json ask(Json request) const {
    request["port"] = std::filesystem::absolute(options_.port);
    request["baud"] = options_.baud;
    request["timeout"] = options_.timeout;
    const std::filesystem::path file = folder_ / "message.json";
    support::StagedFiles staging;
    staging.add(file, request.dump());
    staging.commit();

    std::vector<std::string> command = litex_command(folder_.path(), "loader");
    command.push_back(file);
    if (support::run_process({.command = command, .folder = folder_.path()}, options_.waiting) !=
        0) {
      fail("the loader failed");
    }
    Json reply = Json::parse(support::read_file(file, support::kMebi));
    if (reply.contains("error")) fail(reply["error"].get<std::string>());
    return reply;
  }

  [[noreturn]] void fail(std::string_view why) const {
    throw support::ToolError(fmt::format("--port {}: {}", gen::echo(options_.port), why));
  }

 private:
  const LoadOptions& options_;
  support::WorkFolder folder_{"load"};
};

/// As far as a program's place in memory depends on it.
gen::System system_for_layout(const Json& keys) {
  gen::Settings settings;
  for (const char* key : {"cores", "memory-size", "stack-size", "tm", "devices", "icache-size"}) {
    settings.flags[key] = keys.at(key).dump();
  }
  return gen::resolve(settings);
}

void require_room(const sim::Executable& executable, const std::string& name,
                  const gen::System& system) {
  try {
    sim::check_fit(executable, name, system);
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(fmt::format("{}; the board's DRAM gives a program {}", error.what(),
                                            support::size_text(system.memory_size.count)));
  }
}

/// The bytes that the program must find in memory. The serial line is too slow for the zeros.
Json images_of(const sim::Executable& executable, const gen::System& system,
               const std::vector<std::string>& arguments, tb::Address uart) {
  const sim::Memory memory = sim::initial_memory(executable, system, arguments, uart);
  Json images;
  const auto add = [&](tb::Address start, std::size_t size) {
    std::string bytes(size, '\0');
    for (tb::Address at = 0; at < size; ++at) {
      bytes[at] = static_cast<char>(memory.read(start + at, 1));
    }
    images.push_back({{"address", start}, {"bytes", boost::algorithm::hex(bytes)}});
  };
  for (const auto& [address, bytes] : executable.segments) add(address, bytes.size());

  std::size_t boot_bytes = 4 * (ATOMESH_BOOT_ARGV + arguments.size() + 1);
  for (const std::string& argument : arguments) boot_bytes += argument.size() + 1;
  add(boost::endian::endian_reverse(memory.word(executable.base)), boot_bytes);
  add(executable.base, (ATOMESH_LOADER_HAS_TM + 1) * sizeof(tb::Word));
  return images;
}

std::string complaint_about(const Json& ending, const sim::Executable& executable) {
  if (ending.contains("failure")) {
    return fmt::format("{}, at {}", ending["failure"].at("message").get<std::string>(),
                       executable.place(ending["failure"].at("address")));
  }
  const int status = ending.at("exit_status");
  return status == 0 ? "" : fmt::format("the program exited with status {}", status);
}

}  // namespace

BoardResult load_and_run(const LoadOptions& options) {
  const std::string& name = options.arguments.front();
  const sim::Executable executable(name);
  if (executable.cpu != sim::CpuKind::VexRiscv) {
    throw std::invalid_argument(
        fmt::format("{}: a board's CPUs are RISC-V; compile with `atomesh cc --cpu vexriscv`",
                    gen::echo(name)));
  }

  const SerialLine line(options);
  const Json board = line.ask(Json::object());
  if (board.value("format", 0) != kDescriptionFormat) {
    line.fail("the board was built by another version of Atomesh");
  }
  const gen::System system = system_for_layout(board.at("system"));
  require_room(executable, name, system);

  const Json ending =
      line.ask({{"program",
                 {{"images", images_of(executable, system, options.arguments, board.at("uart"))},
                  {"entry", executable.entry},
                  {"cores", system.cores}}}});
  return {.system = board.at("system"),
          .hertz = board.at("hertz"),
          .arguments = options.arguments,
          .exit_status = ending.at("exit_status"),
          .complaint = complaint_about(ending, executable),
          .cores = ending.at("counts").get<std::vector<CoreCounts>>()};
}

}  // namespace atomesh::flows::board
