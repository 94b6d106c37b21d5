#include "sim/run/workload_kinds/set_up.hpp"

#include <stdexcept>
#include <utility>

#include <fmt/core.h>
#include <fmt/ranges.h>

#include "support/digest.hpp"

namespace atomesh::sim {
namespace {

std::string set_up_key(const sparc::Launch& launch, const RunOptions& options,
                       const sparc::Checkpoint::SystemKeys& keys) {
  return support::digest(fmt::format("{} {} {} {} {}", support::digest(launch.executable->image),
                                     launch.arguments, keys, options.max_cycles,
                                     launch.skips_waits));
}

}  // namespace

void SetUp::attach(sparc::Launch& launch, Console& console) {
  if (launch.checkpoint != nullptr) start_from_file(launch, console);
  if (options_.set_ups && launch.fast_forwards && launch.checkpoint == nullptr) share(launch);
  if (given_ != nullptr && launch.checkpoint == nullptr) run_again(console);
  if (file_ == nullptr && !shared_) return;

  unsaved_ = {.arguments = launch.arguments};
  console.print = [this, print = console.print](std::string_view text, bool is_error) {
    if (unsaved_) unsaved_->output.push_back({std::string(text), is_error});
    if (print) print(text, is_error);
  };
  launch.after_set_up = [this](const sparc::Process* process, std::uint64_t instructions) {
    save(process, instructions);
  };
  if (file_ != nullptr) record_for_file(launch, console);
}

/// The checkpoint's files take the place of the disk's.
void SetUp::start_from_file(sparc::Launch& launch, Console& console) {
  given_ = launch.checkpoint;
  console.files.contents = [this](const std::string& path) {
    const auto saved = given_->files.find(path);
    return saved != given_->files.end() ? saved->second : read_input(path);
  };
  mismatch_ = given_->mismatch(options_.system);
  if (mismatch_) launch.checkpoint = nullptr;
}

/// For a checkpoint whose state does not suit the system. The set-up gets the input that it had.
void SetUp::run_again(Console& console) {
  console.read = [this, read = console.read, done = std::size_t{0}]() mutable {
    if (done < given_->input.size()) return given_->input[done++];
    return read ? read() : -1;
  };
  if (console.print) {
    console.print(
        fmt::format("atomesh: the checkpoint's set-up runs again, as {}\n", mismatch_.value_or("")),
        true);
  }
}

/// Few set-ups depend on the keys for transactions, so runs that differ in those try to share one.
void SetUp::share(sparc::Launch& launch) {
  const sparc::Checkpoint::SystemKeys all = sparc::Checkpoint::keys_of(options_.system);
  sparc::Checkpoint::SystemKeys layout = all;
  for (const char* key : {"tm", "nesting", "nesting-depth"}) layout.erase(key);

  // Two checkpoints of one program may hold different input.
  const std::string input = given_ != nullptr ? support::digest(given_->state) : "";
  for (const auto& keys : {layout, all}) {
    shared_.emplace(*options_.set_ups, set_up_key(launch, options_, keys) + input);
    if (shared_->is_first()) return;
    found_ = std::exchange(shared_, std::nullopt)->find();
    if (!found_) return;
    if (found_->mismatch(options_.system)) continue;
    launch.checkpoint = &*found_;
    return;
  }
}

/// A file also holds what it takes to run the set-up again, and to name the blocks of the heap.
void SetUp::record_for_file(sparc::Launch& launch, Console& console) {
  if (launch.checkpoint != nullptr) {
    unsaved_->files = launch.checkpoint->files;
    unsaved_->input = launch.checkpoint->input;
  }
  console.files.contents = [this, contents = console.files.contents](const std::string& path) {
    std::optional<std::string> bytes = contents(path);
    if (unsaved_) unsaved_->files.try_emplace(path, bytes);
    return bytes;
  };
  console.read = [this, read = console.read] {
    const int byte = read ? read() : -1;
    if (unsaved_) unsaved_->input.push_back(byte);
    return byte;
  };
  launch.observe = [observe = launch.observe](sparc::Process& process) {
    process.follow_calls();
    if (observe) observe(process);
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

void SetUp::finish(Result& result) const {
  if (given_ != nullptr) {
    for (const auto& [path, bytes] : given_->files) result.files_read.erase(path);
  }
  if (file_ == nullptr || has_region_ || result.outcome.verdict != tb::Verdict::Pass) return;
  throw std::invalid_argument(
      "--checkpoint: the program has ended without a region of interest; call atomesh_roi_begin() "
      "where it should be saved");
}

}  // namespace atomesh::sim
