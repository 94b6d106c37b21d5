#include "sim/run/commit_waits.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace atomesh::sim {
namespace {

void keep_longer(std::optional<Wait>& worst, const Wait& wait) {
  if (!worst || wait.cycles > worst->cycles) worst = wait;
}

}  // namespace

std::string in_words(const Wait& wait) {
  return fmt::format("{} cycles and {} abort{} on core {}{}", wait.cycles, wait.aborts,
                     wait.aborts == 1 ? "" : "s", wait.core,
                     wait.ended ? "" : ", and still waiting");
}

std::optional<Wait> worst_of(const std::vector<Wait>& waits) {
  std::optional<Wait> worst;
  for (const Wait& wait : waits) keep_longer(worst, wait);
  return worst;
}

void WaitMeter::add(const tb::Row& row) {
  std::optional<Wait>& wait = present_[row.core];
  if (!wait) {
    if (row.op != tb::Op::Begin && row.op != tb::Op::BeginOpen) return;
    wait = Wait{.core = row.core, .began = row.issued};
  }
  if (is_abort(row.status)) ++wait->aborts;

  const bool commits = row.op == tb::Op::End && row.status == tb::Status::Ok && row.depth == 0;
  const bool cancels = row.op == tb::Op::Cancel && row.status == tb::Status::AbortExplicit;
  if (!commits && !cancels) return;
  wait->cycles = row.answered - wait->began;
  wait->ended = true;
  keep_longer(worst_[row.core], *wait);
  wait.reset();
}

std::vector<Wait> WaitMeter::worst_waits(tb::Cycle end) const {
  std::vector<Wait> waits;
  for (std::size_t core = 0; core < worst_.size(); ++core) {
    std::optional<Wait> worst = worst_[core];
    if (std::optional<Wait> open = present_[core]) {
      open->cycles = std::max(end, open->began) - open->began;
      keep_longer(worst, *open);
    }
    if (worst) waits.push_back(*worst);
  }
  return waits;
}

}  // namespace atomesh::sim
