#include "sim/sparc/cores.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "tb/driver/word_set.hpp"
#include "tb/wrong.hpp"

namespace atomesh::sim::sparc {
namespace {

/// What the cores of one run have in common.
struct Shared {
  Process& process;
  Tally& tally;
  Address line_bytes;
  bool only_region;

  tb::CpuPorts* ports = nullptr;
  tb::WordSet stored;

  // A core's n-th sleep ends with its n-th wake, through a flag of their own.
  std::vector<unsigned> sleeps = std::vector<unsigned>(process.cpus.size());
  std::vector<unsigned> wakes = sleeps;
  tb::CoreId roused = 0;  ///< At the end, no core below this one sleeps.

  [[nodiscard]] unsigned flag(tb::CoreId core, unsigned turn) const {
    return turn * static_cast<unsigned>(sleeps.size()) + core;
  }
  tb::Action sleep(tb::CoreId core) { return tb::Await{flag(core, sleeps[core]++)}; }
  tb::Action wake(tb::CoreId core) { return tb::Signal{flag(core, wakes[core]++)}; }

  [[nodiscard]] bool is_over() const {
    return process.board.has_stopped() || (only_region && tally.region_ended);
  }
};

/// Fetches through the instruction cache, a cycle ahead. Only a miss replaces a line, so the rest
/// of the line that was fetched last would hit: those fetches are left out, at no cost in accuracy.
class Fetcher {
 public:
  Fetcher(Shared& shared, tb::CoreId core) : shared_(shared), core_(core) {}

  /// False while the core must wait for it.
  bool has(Address address) {
    if (awaited_) {
      const auto fetched = shared_.ports->fetched(core_);
      if (!fetched) return stall();
      if (fetched->error || fetched->word != shared_.process.memory.word(last_)) {
        throw Fault(fmt::format("the instruction cache gave {:#x} for {:#x}, which holds {:#x}",
                                fetched->word, last_, shared_.process.memory.word(last_)));
      }
      awaited_ = false;
    }
    ask_for(address);
    if (awaited_) return stall();
    stalls_ = 0;
    return true;
  }

  void ask_for(Address address) {
    if ((address ^ last_) < shared_.line_bytes) return;
    shared_.ports->fetch(core_, address, /*fresh=*/false);
    last_ = address;
    awaited_ = true;
  }

  /// For the watchdog, to which a wait is progress until it is longer than any miss.
  [[nodiscard]] std::uint64_t stalls() const { return stalls_; }

 private:
  bool stall() {
    constexpr std::uint64_t kLongestMiss = 1 << 22;
    stalls_ = std::min(stalls_ + 1, kLongestMiss);
    return false;
  }

  Shared& shared_;
  tb::CoreId core_;
  Address last_ = kDevices;
  bool awaited_ = false;
  std::uint64_t stalls_ = 0;
};

class Core final : public tb::Program {
 public:
  Core(std::shared_ptr<Shared> shared, tb::CoreId core)
      : shared_(std::move(shared)),
        process_(shared_->process),
        core_(core),
        cpu_(process_.cpus[core]),
        fetcher_(*shared_, core) {
    if (const auto& size = cpu_.log_size())
      chores_.push_back({.op = tb::Op::LogSize, .value = *size});
    if (const auto& address = cpu_.log_address()) {
      chores_.push_back({.op = tb::Op::LogAddress, .value = *address});
    }
  }

  tb::Action next(tb::Cycle now) override {
    if (!chores_.empty()) {
      const tb::Request chore = chores_.back();
      chores_.pop_back();
      return ask_aside(chore);
    }
    // In serial mode a transaction cannot be given up. It runs on, unless the program has ended.
    if (shared_->is_over()) {
      if (depth_ == 0) return leave();
      if (!serial_) return ask_aside({.op = tb::Op::Cancel});
      if (process_.board.has_stopped()) return ask_aside({.op = tb::Op::End});
    }
    // The answer comes once the rollback is over, and says how far to go back.
    if (depth_ > 0 && !aborted_ && shared_->ports->abort_line(core_)) {
      return ask_aside({.op = tb::Op::Validate});
    }
    try {
      return step(now);
    } catch (const Fault& fault) {
      throw tb::Wrong(process_.describe(core_, fault));
    }
  }

  void answered(const tb::Response& response) override {
    depth_ = response.depth;
    aborted_ = tb::is_abort(response.status);
    if (aborted_) {
      cpu_.roll_back(depth_);
    } else if (!aside_) {
      cpu_.complete(response.value);
    } else if (response.status == tb::Status::ErrorSerial) {
      serial_ = true;
    }
  }

  [[nodiscard]] bool expects(tb::Status error) const override {
    return aside_ && error == tb::Status::ErrorSerial;
  }

  [[nodiscard]] std::string position() const override {
    return process_.place(cpu_.registers().pc);
  }

  [[nodiscard]] std::uint64_t digest() const override {
    return cpu_.registers().digest() + fetcher_.stalls();
  }

 private:
  tb::Action step(tb::Cycle now) {
    const Address pc = cpu_.code_address();
    if (!fetcher_.has(pc)) return tb::Sleep{now + 1};
    const Cpu::Need need = cpu_.execute(process_.memory.word(pc));
    Tally& tally = shared_->tally;
    ++tally.instructions;
    const Address next = need == Cpu::Need::Request ? cpu_.registers().npc : cpu_.registers().pc;
    if (cpu_.bounds().code.holds(next)) fetcher_.ask_for(next);

    switch (need) {
      case Cpu::Need::Request: return ask(cpu_.request());
      case Cpu::Need::Sleep: return shared_->is_over() ? tb::Sleep{} : shared_->sleep(core_);
      case Cpu::Need::Wake: return shared_->wake(process_.core_to_wake(cpu_));
      case Cpu::Need::RegionBegins: tally.region_began = tally.region_began.value_or(now); break;
      case Cpu::Need::RegionEnds:
        if (tally.region_began && !tally.region_ended) tally.region_ended = now;
        break;
      case Cpu::Need::Nothing: break;
    }
    return tb::Sleep{now + 1};
  }

  tb::Action ask(const tb::Request& request) {
    aside_ = false;
    if (shared_->only_region && request.op != tb::Op::Load && tb::accesses_memory(request.op) &&
        !request.uncached) {
      shared_->stored.insert(request.address);
      shared_->stored.insert(request.address + request.size - 1);
    }
    return request;
  }

  /// A request that is no instruction's.
  tb::Action ask_aside(const tb::Request& request) {
    aside_ = true;
    return request;
  }

  /// Wakes those that sleep, so that they leave too.
  tb::Action leave() {
    for (tb::CoreId& core = shared_->roused; core < process_.cpus.size(); ++core) {
      if (shared_->wakes[core] < shared_->sleeps[core]) return shared_->wake(core);
    }
    return tb::Finish{};
  }

  std::shared_ptr<Shared> shared_;
  Process& process_;
  tb::CoreId core_;
  Cpu& cpu_;
  Fetcher fetcher_;
  std::vector<tb::Request> chores_;  ///< Left over from fast-forwarding; the last comes first.

  // As of the last answer.
  unsigned depth_ = 0;
  bool aborted_ = false;
  bool aside_ = false;
  bool serial_ = false;
};

/// Copies each word that may have changed from the RTL to the process.
class ReadBack final : public tb::Program {
 public:
  explicit ReadBack(std::shared_ptr<Shared> shared) : shared_(std::move(shared)) {}

  tb::Action next(tb::Cycle /*now*/) override {
    if (done_ == 0) shared_->stored.for_each([&](Address word) { words_.push_back(word); });
    if (done_ == words_.size()) return tb::Finish{};
    return tb::Request{.address = words_[done_]};
  }

  void answered(const tb::Response& response) override {
    shared_->process.memory.set_word(words_[done_++], static_cast<Word>(response.value));
  }

  [[nodiscard]] std::string position() const override { return "reading the region's results"; }
  [[nodiscard]] std::uint64_t digest() const override { return done_; }

 private:
  std::shared_ptr<Shared> shared_;
  std::vector<Address> words_;
  std::size_t done_ = 0;
};

}  // namespace

tb::Workload on_the_rtl(Process& process, const tb::Platform& platform, bool only_region,
                        Tally& tally) {
  const auto shared =
      std::make_shared<Shared>(Shared{process, tally, platform.line_bytes, only_region});
  tb::Workload workload;
  if (process.board.has_stopped()) return workload;
  workload.image = process.memory.nonzero_words();
  workload.connect = [shared](tb::CpuPorts& ports) {
    shared->ports = &ports;
    ports.attach(shared->process.board);
  };
  for (tb::CoreId core = 0; core < platform.cores; ++core) {
    workload.cores.push_back(std::make_unique<Core>(shared, core));
  }
  if (only_region) {
    tally.region_began = 0;
    workload.epilogue = std::make_unique<ReadBack>(shared);
  }
  return workload;
}

}  // namespace atomesh::sim::sparc
