#include "support/external_tools.hpp"

#include <chrono>
#include <cstdlib>
#include <semaphore>
#include <thread>

#include <fmt/core.h>
#include <glib.h>
#include <sched.h>
#include <sys/stat.h>

#include "support/tool_error.hpp"

namespace atomesh::support {
namespace {

constexpr auto kSlotPollInterval = std::chrono::milliseconds(10);

/// Reserves one of the machine's processors for as long as it lives.
class ProcessorSlot {
 public:
  explicit ProcessorSlot(const std::function<void()>& waiting) {
    while (!free_slots().try_acquire()) {
      waiting();
      std::this_thread::sleep_for(kSlotPollInterval);
    }
  }
  ProcessorSlot(const ProcessorSlot&) = delete;
  ProcessorSlot& operator=(const ProcessorSlot&) = delete;
  ~ProcessorSlot() { free_slots().release(); }

 private:
  static std::counting_semaphore<>& free_slots() {
    static std::counting_semaphore<> slots(usable_processors());
    return slots;
  }
};

int run_in_slot(const Launch& launch, const std::function<void()>& waiting) {
  const ProcessorSlot slot(waiting);
  waiting();
  return run_process(launch, waiting);
}

std::string tool_name(const std::vector<std::string>& command) {
  return std::filesystem::path(command[0]).filename();
}

std::string trimmed_text(const MemoryFile& file) {
  std::string text = file.text();
  return text.erase(text.find_last_not_of('\n') + 1);
}

}  // namespace

unsigned usable_processors() {
  cpu_set_t allowed;
  const bool known = ::sched_getaffinity(0, sizeof allowed, &allowed) == 0;
  return known ? static_cast<unsigned>(CPU_COUNT(&allowed)) : 1;
}

std::optional<std::filesystem::path> find_on_path(const std::string& name) {
  g_autofree char* found = g_find_program_in_path(name.c_str());
  if (found == nullptr) return std::nullopt;
  return std::filesystem::absolute(found);
}

std::filesystem::path find_tool(std::string_view job, const std::string& name,
                                std::string_view package) {
  if (auto found = find_on_path(name)) return *found;
  throw ToolError(
      fmt::format("{} needs {}, which is not on the PATH; on Debian, `apt-get install {}`", job,
                  name, package));
}

std::string tool_from_environment(const char* variable, const char* fallback) {
  const char* chosen = std::getenv(variable);
  return chosen != nullptr && *chosen != '\0' ? chosen : fallback;
}

std::string file_stamp(const std::filesystem::path& file) {
  struct stat status {};
  if (::stat(file.c_str(), &status) != 0) return "";
  return fmt::format("{} {} {}\n", canonical(file).string(), status.st_size, status.st_mtime);
}

void run_tool(const std::vector<std::string>& command, const std::filesystem::path& folder,
              const std::string& log, const std::function<void()>& waiting) {
  if (run_in_slot({.command = command, .folder = folder, .output = log}, waiting) != 0) {
    throw ToolError(
        fmt::format("{} failed; its log is {}", tool_name(command), (folder / log).string()));
  }
}

std::string tool_output(Launch launch, const std::function<void()>& waiting) {
  const MemoryFile output;
  launch.output = &output;
  if (run_in_slot(launch, waiting) == 0) return trimmed_text(output);
  throw ToolError(fmt::format("{} failed: {}", tool_name(launch.command),
                              trimmed_text(launch.errors ? *launch.errors : output)));
}

}  // namespace atomesh::support
