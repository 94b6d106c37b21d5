#include "flows/regress/baseline.hpp"

#include <cmath>
#include <memory>

#include <dirent.h>
#include <fmt/core.h>
#include <sys/file.h>

#include "flows/regress/counts_file.hpp"
#include "support/output_file.hpp"

namespace atomesh::flows {

CyclesByJob read_baseline(const std::filesystem::path& file) {
  return read_counts("baseline", file)["cycles"];
}

std::optional<std::string> drift(const CyclesByJob& baseline, const std::string& job,
                                 tb::Cycle cycles, double percent) {
  const auto entry = baseline.find(job);
  if (entry == baseline.end()) {
    if (cycles == 0) return std::nullopt;
    return fmt::format("{} cycles, and the baseline lacks this job; --update-baseline adds it",
                       cycles);
  }
  const auto expected = static_cast<double>(entry->second);
  const double change = 100 * (static_cast<double>(cycles) - expected);
  if (std::abs(change) <= percent * expected) return std::nullopt;
  return fmt::format(
      "{} cycles, and the baseline has {}: {:+.2f}%, beyond --tolerance {}; --update-baseline "
      "accepts it",
      cycles, entry->second, change / expected, percent);
}

void update_baseline(const std::filesystem::path& file, CyclesByJob& measured) {
  // The file is replaced and may not exist yet, so the lock is on its folder.
  const std::filesystem::path folder = weakly_canonical(absolute(file)).parent_path();
  const std::unique_ptr<DIR, int (*)(DIR*)> lock(opendir(folder.c_str()), &closedir);
  if (lock) flock(dirfd(lock.get()), LOCK_EX);

  CyclesByJob baseline = exists(file) ? read_baseline(file) : CyclesByJob{};
  for (const auto& job : measured) baseline.erase(job.first);
  std::erase_if(measured, [](const auto& job) { return job.second == 0; });
  baseline.insert(measured.begin(), measured.end());
  support::OutputFile("--baseline", file).write(counts_text("baseline", {{"cycles", baseline}}));
}

}  // namespace atomesh::flows
