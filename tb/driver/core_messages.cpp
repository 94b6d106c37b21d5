#include "tb/driver/core_messages.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

namespace atomesh::tb {
namespace {

constexpr std::size_t kLinesShown = 12;

std::string describe_request(const Request& request) {
  if (has_address(request.op)) {
    const std::string size = request.size == 4 ? "" : fmt::format(" (size {})", request.size);
    return fmt::format("{} [{:#x}]{}", name(request.op), request.address, size);
  }
  if (request.op == Op::LogAddress || request.op == Op::LogSize) {
    return fmt::format("{} {:#x}", name(request.op), request.value);
  }
  return std::string(name(request.op));
}

std::string why_irrevocable(const CoreState& state, const Platform& platform, Address log_bytes) {
  if (state.did_io) return "done input or output";
  if (platform.log_bytes == 0) return platform.other_limit;
  return fmt::format("outgrown its log of {} bytes ({}){}{}", log_bytes,
                     log_bytes == platform.log_bytes ? "--log-size" : "as the program set it",
                     platform.other_limit.empty() ? "" : ", or ", platform.other_limit);
}

std::string reason_for_error(const CoreState& state, const Platform& platform, Address log_bytes) {
  const Op op = state.request.op;
  switch (state.response.status) {
    case Status::ErrorAddress:
      if (accesses_memory(op)) {
        return fmt::format("the workload's memory ends at {:#x} (--memory-size)",
                           platform.memory_bytes);
      }
      return fmt::format("a log must end by {:#x}", platform.end_of_logs);
    case Status::ErrorAlignment:
      if (accesses_memory(op)) return "it is not aligned, or the operation has no such size";
      return "a log's address must be aligned to a line, and its size a multiple of 4";
    case Status::ErrorDevice: return "no device has such a register";
    case Status::ErrorDepth: return fmt::format("transactions nest at most {} deep", kMaxDepth);
    case Status::ErrorOpen:
      return "an open transaction cannot write a line that an outer one has written: its commit "
             "would make the outer one's stores visible too";
    case Status::ErrorSerial:
      return "the transaction cannot roll back, as it has " +
             why_irrevocable(state, platform, log_bytes);
    default:
      if (!platform.transactional) return "this system has no transactions (--tm off)";
      return "the operation is not allowed here";
  }
}

std::string describe_core(CoreId core, const CoreState& state) {
  std::string text = core_label(core, state.program);
  if (!state.program) {
    text += " has ended";
  } else if (state.outstanding) {
    text += fmt::format(" has waited for {} since cycle {}", describe_request(state.request),
                        state.issued);
  } else if (state.awaits_flag()) {
    text += " waits for a flag";
  } else {
    text += fmt::format(" is busy until cycle {}", state.wake);
  }
  if (state.response.depth > 0)
    text += state.serial ? ", in a serial transaction" : ", in a transaction";
  if (is_abort(state.response.status)) {
    text += fmt::format(", after {}", name(state.response.status));
  }
  if (state.phase == Phase::Rollback) text += ", rolling back";
  if (state.buffered > 0) {
    text += fmt::format(", with {} store{} in its write buffer", state.buffered,
                        state.buffered == 1 ? "" : "s");
  }
  return text;
}

std::string list_lines(const std::vector<std::string>& lines, std::string_view what) {
  std::string text;
  for (std::size_t i = 0; i < std::min(lines.size(), kLinesShown); ++i) text += "\n  " + lines[i];
  if (lines.size() > kLinesShown) {
    text += fmt::format("\n  and {} more {}", lines.size() - kLinesShown, what);
  }
  return text;
}

}  // namespace

std::string core_label(CoreId core, const Program* program) {
  if (!program) return fmt::format("core {}", core);
  return fmt::format("{}: core {}", program->position(), core);
}

std::string explain_error(CoreId core, const CoreState& state, const Platform& platform,
                          Address log_bytes) {
  return fmt::format("{}: {} was answered {}: {}", core_label(core, state.program),
                     describe_request(state.request), name(state.response.status),
                     reason_for_error(state, platform, log_bytes));
}

std::string describe_waits(const std::vector<CoreState>& cores, const Design& design) {
  // The core whose last request is oldest is the likeliest cause, so a cut list must include it.
  std::vector<std::pair<Cycle, CoreId>> unfinished;
  for (CoreId core = 0; core < cores.size(); ++core) {
    const CoreState& state = cores[core];
    if (state.program || state.buffered > 0) unfinished.emplace_back(state.issued, core);
  }
  if (unfinished.size() > kLinesShown) std::sort(unfinished.begin(), unfinished.end());

  std::vector<std::string> lines;
  lines.reserve(unfinished.size());
  for (const auto& [issued, core] : unfinished) lines.push_back(describe_core(core, cores[core]));
  return list_lines(lines, "cores") + list_lines(design.waits(), "caches and banks");
}

}  // namespace atomesh::tb
