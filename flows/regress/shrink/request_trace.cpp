#include "flows/regress/shrink/request_trace.hpp"

#include <algorithm>
#include <deque>
#include <map>

#include <fmt/core.h>

namespace atomesh::flows {
namespace {

using tb::Op;

/// This many steps always fit in a stream file.
constexpr std::size_t kMostSteps = 150'000;

/// Sits between the driver and the design, and records each request.
class RequestRecorder final : public tb::Design, private tb::Observer {
 public:
  RequestRecorder(tb::Design& design, unsigned cores)
      : design_(design), last_step_(cores), attempts_(cores), last_(cores) {}

  RequestTrace request_trace() {
    return {std::move(memory_), {steps_.begin(), steps_.end()}, dropped_ == 0};
  }

  void preload(tb::Address address, tb::Word value) override {
    memory_.push_back({address, value});
    design_.preload(address, value);
  }

  void offer(tb::CoreId core, const tb::Request& request) override {
    if (tb::is_error(last_[core].status) && last_step_[core] >= dropped_) {
      steps_[last_step_[core] - dropped_].expected = last_[core].status;
    }
    last_step_[core] = dropped_ + steps_.size();
    steps_.push_back({.core = core,
                      .request = request,
                      .issued = now(),
                      .attempt = attempts_[core],
                      .depth = last_[core].depth});
    if (steps_.size() > kMostSteps) {
      steps_.pop_front();
      ++dropped_;
    }
    design_.offer(core, request);
  }

  void step(tb::Observer& observer) override {
    driver_ = &observer;
    design_.step(*this);
  }

  void skip_to(tb::Cycle cycle) override { design_.skip_to(cycle); }
  [[nodiscard]] tb::Cycle now() const override { return design_.now(); }
  [[nodiscard]] tb::Cycle quiet_until() const override { return design_.quiet_until(); }
  [[nodiscard]] tb::Cycle longest_skip() const override { return design_.longest_skip(); }
  [[nodiscard]] tb::Cycle last_activity() const override { return design_.last_activity(); }
  [[nodiscard]] std::vector<std::string> waits() const override { return design_.waits(); }

 private:
  void answered(tb::CoreId core, const tb::Response& response) override {
    driver_->answered(core, response);
    if (last_step_[core] >= dropped_) {
      Step& step = steps_[last_step_[core] - dropped_];
      step.answered = now();
      step.made_progress = response.status == tb::Status::Ok && response.depth == 0;
    }
    if (response.depth == 0) ++attempts_[core];
    last_[core] = response;
  }

  void phase_changed(tb::CoreId core, tb::Phase phase, tb::Cycle since) override {
    driver_->phase_changed(core, phase, since);
  }
  void log_grew(tb::CoreId core, tb::Address start, tb::Address end) override {
    driver_->log_grew(core, start, end);
  }
  void request_performed(tb::CoreId core) override { driver_->request_performed(core); }
  void store_performed(tb::CoreId core) override { driver_->store_performed(core); }
  void request_deferred(tb::CoreId core) override { driver_->request_deferred(core); }
  void serial_changed(tb::CoreId core, bool granted) override {
    driver_->serial_changed(core, granted);
  }
  void committed_serially(tb::CoreId core) override { driver_->committed_serially(core); }

  tb::Design& design_;
  tb::Observer* driver_ = nullptr;
  std::vector<tb::InitialWord> memory_;
  std::deque<Step> steps_;
  std::size_t dropped_ = 0;
  std::vector<std::size_t> last_step_;  ///< Of each core; the index counts dropped steps too.
  std::vector<std::uint32_t> attempts_;
  std::vector<tb::Response> last_;
};

std::string instruction_for(const tb::Request& request) {
  const std::string at = fmt::format("[{:#x}]", request.address);
  const auto low = static_cast<tb::Word>(request.value);
  const std::map<unsigned, std::string_view> loads{{1, "ldub"}, {2, "lduh"}, {4, "ld"}, {8, "ldd"}};
  const std::map<unsigned, std::string_view> stores{{1, "stb"}, {2, "sth"}, {4, "st"}};
  switch (request.op) {
    case Op::Load: return fmt::format("{} {}, %r2", loads.at(request.size), at);
    case Op::Store:
      if (request.size == 8)
        return fmt::format("std {:#x}, {:#x}, {}", request.value >> 32, low, at);
      return fmt::format("{} {:#x}, {}", stores.at(request.size), low, at);
    case Op::Swap: return fmt::format("swapv {:#x}, {}, %r2", low, at);
    case Op::Cas: return fmt::format("casv {}, {:#x}, {:#x}, %r2", at, request.expected, low);
    case Op::FetchAdd: return fmt::format("fetchadd {}, {:#x}, %r2", at, low);
    case Op::StoreConditional: return fmt::format("sc {:#x}, {}, %r2", low, at);
    case Op::Ldstub:
    case Op::LoadLinked: return fmt::format("{} {}, %r2", tb::name(request.op), at);
    case Op::LogAddress:
    case Op::LogSize: return fmt::format("{} {:#x}", tb::name(request.op), low);
    case Op::Release: return fmt::format("release {}", at);
    case Op::Validate: return "validate %r2";
    case Op::BeginOpen: return "begin open";
    default: return std::string(tb::name(request.op));
  }
}

/// Writes one core's block.
class BlockWriter {
 public:
  void add(const Step& step, bool nests) {
    close(step.attempt == attempt_ ? step.depth : 0);
    attempt_ = step.attempt;
    const Op op = step.request.op;
    if (levels_.empty() && (op == Op::End || op == Op::Abort || op == Op::Cancel)) return;

    // `at` takes at least a cycle, so a request that directly follows a response must not have one.
    const bool fails = tb::is_error(step.expected);
    const tb::Cycle start = step.issued - (fails ? 1 : 0);
    if (step.timed && start > free_at_) line(fmt::format("at {}", start));
    if (fails)
      line(step.expected == tb::Status::ErrorOpen ? "expect-error open" : "expect-error serial");
    free_at_ = step.answered;
    if (op == Op::End) return end();
    std::string instruction = instruction_for(step.request);
    if (tb::is_begin(op)) {
      const bool continues = (levels_.empty() || nests) && !step.retries;
      levels_.push_back(continues ? fmt::format("after{}", ++labels_) : "");
      if (continues) instruction += " else " + levels_.back();
    }
    line(instruction);
  }

  std::string finish() {
    close(0);
    return std::move(text_);
  }

 private:
  void line(std::string_view instruction) { text_ += fmt::format("    {}\n", instruction); }

  void end() {
    line("end");
    if (!levels_.back().empty()) text_ += levels_.back() + ":\n";
    levels_.pop_back();
  }

  void close(unsigned depth) {
    while (levels_.size() > depth) end();
  }

  std::string text_;
  std::vector<std::string> levels_;  ///< For each open `begin`, its `else` label, if it has one.
  unsigned labels_ = 0;
  std::uint32_t attempt_ = 0;
  tb::Cycle free_at_ = 0;
};

}  // namespace

std::string RequestTrace::stream() const {
  std::string text;
  for (const tb::InitialWord& word : memory) {
    text += fmt::format("init [{:#x}] = {:#x}\n", word.address, word.value);
  }
  std::map<tb::CoreId, BlockWriter> blocks;
  for (const Step& step : steps) blocks[step.core].add(step, nests);
  for (auto& [core, block] : blocks) text += fmt::format("\ncore {}:\n{}", core, block.finish());
  return text;
}

void RequestTrace::collapse_retries() {
  std::map<tb::CoreId, std::map<std::uint32_t, std::vector<Step>>> uncommitted;
  for (const Step& step : steps) {
    uncommitted[step.core][step.attempt].push_back(step);
    if (step.made_progress) uncommitted.erase(step.core);
  }
  std::erase_if(steps, [&](const Step& step) {
    return uncommitted.contains(step.core) && uncommitted.at(step.core).contains(step.attempt);
  });
  for (const auto& [core, attempts] : uncommitted) {
    const auto length = [](const auto& attempt) { return attempt.second.size(); };
    const Step& first = attempts.begin()->second.front();
    for (Step step : std::ranges::max_element(attempts, {}, length)->second) {
      step.issued = first.issued;
      step.answered = first.answered;
      step.retries = true;
      steps.push_back(step);
    }
  }
  std::ranges::stable_sort(steps, {}, &Step::issued);
}

RecordedRun record(const sim::RunOptions& options, tb::Design& design) {
  RequestRecorder recorder(design, options.system.cores);
  tb::Outcome outcome = sim::run(options, recorder).outcome;
  RecordedRun recording{std::move(outcome), recorder.request_trace()};
  recording.request_trace.nests = options.system.levels() > 1;
  return recording;
}

}  // namespace atomesh::flows
