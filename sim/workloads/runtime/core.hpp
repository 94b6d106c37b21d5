// A core's request interface for a workload's coroutines. To the driver it is a tb::Program.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include <fmt/core.h>

#include "sim/workloads/runtime/random_generator.hpp"
#include "sim/workloads/runtime/task.hpp"
#include "tb/program.hpp"

namespace atomesh::sim::workloads {

using tb::Address;
using tb::Op;
using tb::Word;

/// As a default argument, the line of the call. It replaces std::source_location, which clang 14
/// lacks.
struct CallSite {
  explicit CallSite(const char* path = __builtin_FILE(), unsigned number = __builtin_LINE())
      : file(path), line(number) {}

  const char* file;
  unsigned line;
};

class Core : public tb::Program {
 public:
  using Thread = std::function<Task<>(Core&)>;

  /// Messages call this thread `name`.
  Core(std::string name, tb::CoreId id, RandomGenerator rng, Thread thread);

  /// Awaiting it does the action, and gives the word that was read. After an abort it never
  /// returns.
  struct [[nodiscard]] Step : std::suspend_always {
    Core* core;
    void await_suspend(std::coroutine_handle<> waiting) const { core->waiting_ = waiting; }
    Word await_resume() const { return core->read_value_; }  // NOLINT(modernize-use-nodiscard)
  };

  Step request(const tb::Request& request, CallSite site = CallSite()) {
    call_site_ = site;
    ++requests_;
    may_be_irrevocable_ = false;
    action_ = request;
    return {{}, this};
  }

  Step load(Address address, std::uint8_t size = 4, CallSite site = CallSite()) {
    return request({Op::Load, address, size}, site);
  }
  Step store(Address address, tb::Value value, std::uint8_t size = 4, CallSite site = CallSite()) {
    return request({Op::Store, address, size, value}, site);
  }
  Step swap(Address address, Word value, CallSite site = CallSite()) {
    return request({Op::Swap, address, 4, value}, site);
  }
  Step ldstub(Address address, CallSite site = CallSite()) {
    return request({Op::Ldstub, address, 1, 0xff}, site);
  }
  Step cas(Address address, Word expected, Word value, CallSite site = CallSite()) {
    return request({Op::Cas, address, 4, value, expected}, site);
  }
  Step fetch_add(Address address, Word value, CallSite site = CallSite()) {
    return request({Op::FetchAdd, address, 4, value}, site);
  }
  Step load_linked(Address address, CallSite site = CallSite()) {
    return request({Op::LoadLinked, address}, site);
  }
  /// Gives 0 on success.
  Step store_conditional(Address address, Word value, CallSite site = CallSite()) {
    return request({Op::StoreConditional, address, 4, value}, site);
  }
  /// For an operation that has no operand: membar, validate, abort and so on.
  Step control(Op op, CallSite site = CallSite());
  /// Returns only if the transaction is irrevocable, which is an error unless `may_be_irrevocable`.
  Task<> abort_or_cancel(Op op, bool may_be_irrevocable, CallSite site = CallSite());
  /// Takes at least one cycle.
  Step pause(tb::Cycle cycles);

  /// From now on, control() fills the fields that its operation must ignore with junk.
  void send_junk() { junk_ = true; }

  /// The workload's own check. Throws tb::Wrong.
  template <typename... Args>
  void check(bool holds, fmt::format_string<Args...> message, Args&&... args) const {
    if (!holds) fail(fmt::vformat(message, fmt::make_format_args(args...)));
  }

  /// Loads a word, and checks it against what the workload has worked out on the host.
  Task<> expect(std::string_view what, Address address, Word expected);

  [[nodiscard]] tb::CoreId id() const { return id_; }
  [[nodiscard]] tb::Cycle now() const { return now_; }
  RandomGenerator& random() { return rng_; }
  [[nodiscard]] std::uint64_t requests() const { return requests_; }
  /// The aborts so far that the core did not ask for.
  [[nodiscard]] std::uint64_t forced_aborts() const { return forced_aborts_; }
  [[nodiscard]] std::uint64_t operations() const { return operations_; }
  void count_operation() { ++operations_; }

  /// Runs one attempt at a transaction, and says whether it is over: committed, or cancelled.
  template <typename T>
  struct Attempt : std::suspend_always {
    Core* core;
    Task<T>* task;
    [[nodiscard]] std::coroutine_handle<> await_suspend(std::coroutine_handle<> caller) const {
      core->restarts_.push_back(caller);
      return task->called_by(caller);
    }
    [[nodiscard]] bool await_resume() const {
      core->restarts_.pop_back();
      return task->done() || std::exchange(core->cancelled_, false);
    }
  };

  tb::Action next(tb::Cycle now) override;
  void answered(const tb::Response& response) override;
  [[nodiscard]] bool expects(tb::Status error) const override {
    return may_be_irrevocable_ && error == tb::Status::ErrorSerial;
  }
  [[nodiscard]] std::string position() const override;
  [[nodiscard]] std::string origin() const override;
  [[nodiscard]] std::uint64_t digest() const override;

 private:
  [[noreturn]] void fail(std::string_view message) const;

  std::string name_;
  tb::CoreId id_;
  RandomGenerator rng_;
  bool junk_ = false;
  std::uint64_t requests_ = 0;
  std::uint64_t forced_aborts_ = 0;
  std::uint64_t operations_ = 0;

  tb::Cycle now_ = 0;
  tb::Action action_ = tb::Finish{};
  CallSite call_site_;  ///< Of the last request.
  Word read_value_ = 0;
  bool cancelled_ = false;
  bool may_be_irrevocable_ = false;                ///< For the last request.
  std::vector<std::coroutine_handle<>> restarts_;  ///< Where an abort to each depth resumes.

  Task<> task_;
  std::coroutine_handle<> waiting_;
};

template <typename Body>
using TaskOf = std::invoke_result_t<Body&>;

template <typename Body>
TaskOf<Body> between_begin_and_end(Core& core, Body& body, Op begin, CallSite site) {
  co_await core.control(begin, site);
  TaskOf<Body> task = body();
  co_await task;
  co_await core.control(Op::End, site);
  co_return task.result();
}

/// Runs `body` as a transaction, from its start again after each abort, and gives what the attempt
/// that committed returned. A cancelled transaction gives T{}. Calls may nest.
///
/// The host's variables are not rolled back, so a body must return its results, and not store them.
template <typename Body>
TaskOf<Body> atomically(Core& core, Body body, Op begin = Op::Begin, CallSite site = CallSite()) {
  for (;;) {
    TaskOf<Body> attempt = between_begin_and_end(core, body, begin, site);
    const bool over = co_await Core::Attempt<decltype(attempt.result())>{{}, &core, &attempt};
    if (over) co_return attempt.result();
  }
}

}  // namespace atomesh::sim::workloads
