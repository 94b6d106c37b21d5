#include "sim/run/workload_kinds/set_up.hpp"

#include <stdexcept>
#include <utility>

#include <fmt/core.h>
#include <fmt/ranges.h>

#include "support/digest.hpp"

namespace atomesh::sim {
namespace {

std::string set_up_key(const sparc::Launch& launch, const RunOptions& options) {
  return support::digest(fmt::format("{} {} {} {} {}", support::digest(launch.executable->image),
                                     launch.arguments, sparc::Checkpoint::keys_of(options.system),
                                     options.max_cycles, launch.skips_waits));
}

}  // namespace

void SetUp::attach(sparc::Launch& launch, sparc::Console& console) {
  if (options_.set_ups && launch.fast_forwards && launch.checkpoint == nullptr) {
    shared_.emplace(*options_.set_ups, set_up_key(launch, options_));
    if (!shared_->is_first()) found_ = std::exchange(shared_, std::nullopt)->find();
    if (found_) launch.checkpoint = &*found_;
  }
  if (file_ == nullptr && !shared_) return;

  unsaved_ = {.arguments = launch.arguments};
  console.print = [this, print = console.print](std::string_view text, bool is_error) {
    if (unsaved_) unsaved_->output.push_back({std::string(text), is_error});
    if (print) print(text, is_error);
  };
  launch.after_set_up = [this](const sparc::Process* process, std::uint64_t instructions) {
    save(process, instructions);
  };
}

void SetUp::save(const sparc::Process* process, std::uint64_t instructions) {
  std::optional<sparc::Checkpoint> checkpoint = std::exchange(unsaved_, std::nullopt);
  has_region_ = process != nullptr;
  if (has_region_) {
    checkpoint->instructions = instructions;
    checkpoint->capture(*process, options_.system);
  } else {
    checkpoint.reset();
  }
  if (shared_) shared_->publish(checkpoint);
  if (file_ == nullptr || !checkpoint) return;
  file_->open() << checkpoint->bytes();
  file_->close();
}

void SetUp::finish(tb::Verdict verdict) const {
  if (file_ == nullptr || has_region_ || verdict != tb::Verdict::Pass) return;
  throw std::invalid_argument(
      "--checkpoint: the program has ended without a region of interest; call atomesh_roi_begin() "
      "where it should be saved");
}

}  // namespace atomesh::sim
