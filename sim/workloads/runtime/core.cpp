#include "sim/workloads/runtime/core.hpp"

#include <algorithm>

#include "tb/wrong.hpp"

namespace atomesh::sim::workloads {
namespace {

/// Defers the call to the core's first cycle, so that the thread sees the host's current variables.
Task<> call_when_started(Core::Thread thread, Core& core) { co_await thread(core); }

}  // namespace

Core::Core(std::string name, tb::CoreId id, RandomGenerator rng, Thread thread)
    : name_(std::move(name)),
      id_(id),
      rng_(rng),
      task_(call_when_started(std::move(thread), *this)),
      waiting_(task_.called_by(std::noop_coroutine())) {}

Core::Step Core::control(Op op, CallSite site) {
  if (!junk_) return request({op}, site);
  return request({.op = op,
                  .address = rng_.word(),
                  .size = static_cast<std::uint8_t>(1U << rng_.below(4)),
                  .value = rng_.bits(),
                  .expected = rng_.word()},
                 site);
}

Task<> Core::abort_or_cancel(Op op, bool may_be_irrevocable, CallSite site) {
  // A stream that replays this request needs the cycle for its `expect-error`.
  if (may_be_irrevocable) co_await pause(1);
  const Step step = control(op, site);
  may_be_irrevocable_ = may_be_irrevocable;
  co_await step;
}

Core::Step Core::pause(tb::Cycle cycles) {
  action_ = tb::Sleep{now_ + std::max<tb::Cycle>(cycles, 1)};
  return {{}, this};
}

Task<> Core::expect(std::string_view what, Address address, Word expected) {
  const Word found = co_await load(address);
  check(found == expected, "{} at {:#x} is {}, and should be {}", what, address, found, expected);
}

tb::Action Core::next(tb::Cycle now) {
  now_ = now;
  if (!task_.done()) waiting_.resume();
  if (!task_.done()) return action_;
  task_.result();
  return tb::Finish{};
}

void Core::answered(const tb::Response& response) {
  read_value_ = static_cast<Word>(response.value);
  if (!tb::is_abort(response.status)) return;
  if (response.status != tb::Status::AbortExplicit) ++forced_aborts_;

  check(response.depth < restarts_.size(), "aborted to depth {}, with {} transactions open",
        response.depth, restarts_.size());
  cancelled_ = response.status == tb::Status::AbortExplicit &&
               std::get<tb::Request>(action_).op == Op::Cancel;
  restarts_.resize(cancelled_ ? 1 : response.depth + 1U);
  waiting_ = restarts_.back();
}

std::string Core::position() const {
  std::string place = fmt::format("{}, operation {}", name_, operations_ + 1);
  const auto* last = std::get_if<tb::Request>(&action_);
  if (last == nullptr) return place;
  if (!tb::has_address(last->op)) return fmt::format("{} ({})", place, tb::name(last->op));
  return fmt::format("{} ({} [{:#x}])", place, tb::name(last->op), last->address);
}

std::string Core::origin() const {
  const std::string_view path = call_site_.file;
  const std::size_t root = path.rfind("sim/workloads/");
  const std::size_t start = root == std::string_view::npos ? path.rfind('/') + 1 : root;
  return fmt::format("{}:{}", path.substr(start), call_site_.line);
}

// A coroutine's variables cannot be read from outside. Within one operation, though, a workload
// repeats a request only to spin or to retry, so the operation count and the request show progress.
std::uint64_t Core::digest() const {
  const auto* last = std::get_if<tb::Request>(&action_);
  if (last == nullptr) return RandomGenerator(operations_, ~std::uint64_t{0}).bits();
  const std::uint64_t address = tb::has_address(last->op) ? last->address : 0;
  return RandomGenerator(operations_, address * tb::kOpCount + static_cast<unsigned>(last->op))
      .bits();
}

void Core::fail(std::string_view message) const {
  throw tb::Wrong(fmt::format("{}: {}", name_, message));
}

}  // namespace atomesh::sim::workloads
