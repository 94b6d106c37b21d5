// The coroutine type in which workloads are written.
#pragma once

#include <coroutine>
#include <cstddef>
#include <exception>
#include <type_traits>
#include <utility>

// In a unity build, g++ takes every frame that holds a lambda for a class defined in a header.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wsubobject-linkage"
#endif

namespace atomesh::sim::workloads {

/// Frames come from a pool: every operation of a workload makes and drops several.
struct PooledFrame {
  static void* operator new(std::size_t size);  // NOLINT(misc-new-delete-overloads): it is sized
  static void operator delete(void* frame, std::size_t size);
};

template <typename T>
struct Returned {
  T value{};
  void return_value(T returned) { value = std::move(returned); }
};

template <>
struct Returned<void> {
  void return_void() {}
};

/// Starts when it is awaited. Dropping it unfinished drops all that it awaits in turn, which is how
/// an aborted attempt is unwound without the cost of an exception.
///
/// Keep to one `co_await` in a statement, and none under `&&`, `||` or `?:`: g++ 12 gets them
/// wrong.
template <typename T = void>
class [[nodiscard]] Task {
 public:
  struct promise_type;
  using Handle = std::coroutine_handle<promise_type>;

  struct ReturnToCaller : std::suspend_always {
    std::coroutine_handle<> await_suspend(Handle done) noexcept { return done.promise().caller; }
  };

  struct promise_type : PooledFrame, Returned<T> {
    std::coroutine_handle<> caller;
    std::exception_ptr failure;

    Task get_return_object() { return Task(Handle::from_promise(*this)); }
    std::suspend_always initial_suspend() { return {}; }
    ReturnToCaller final_suspend() noexcept { return {}; }
    void unhandled_exception() { failure = std::current_exception(); }
  };

  struct Awaiter : std::suspend_always {
    Task* task;
    std::coroutine_handle<> await_suspend(std::coroutine_handle<> caller) {
      return task->called_by(caller);
    }
    T await_resume() { return task->result(); }
  };

  Task(Task&& other) noexcept : handle_(std::exchange(other.handle_, {})) {}
  Task& operator=(Task&&) = delete;
  ~Task() {
    if (handle_) handle_.destroy();
  }

  Awaiter operator co_await() { return {{}, this}; }

  /// Gives the handle that starts the task. `caller` is resumed when it ends.
  std::coroutine_handle<> called_by(std::coroutine_handle<> caller) {
    handle_.promise().caller = caller;
    return handle_;
  }

  [[nodiscard]] bool done() const { return handle_.done(); }

  /// Throws what the task threw. If it has not ended, the result is T{}.
  T result() const {  // NOLINT(modernize-use-nodiscard): T may be void
    if (handle_.promise().failure) std::rethrow_exception(handle_.promise().failure);
    if constexpr (!std::is_void_v<T>) return handle_.promise().value;
  }

 private:
  explicit Task(Handle handle) : handle_(handle) {}

  Handle handle_;
};

}  // namespace atomesh::sim::workloads
