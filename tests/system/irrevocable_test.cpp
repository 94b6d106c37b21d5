// A serial transaction can abort itself until it does I/O or outgrows its version store.
#include "tests/rig/machines.hpp"

namespace atomesh::test {
namespace {

const std::vector kEveryProtocol{&kSerialBack, &kSerialThrough, &kToken,
                                 &kSignature,  &kTid,           &kHerlihyMoss};

/// Adds 1 to so many lines from 0x1000 on.
std::string count_up(unsigned lines, std::string_view label) {
  return fmt::format(
      "mov 0x1000, %r2; {0}:; fetchadd [%r2], 1, %r1; add %r2, 32, %r2; cmp %r2, {1}; bl {0}",
      label, 0x1000 + 32 * lines);
}

/// The most lines that a transaction can write, with none in the way of another.
unsigned lines_that_fit(const gen::System& system) {
  if (!system.has_logs()) return system.speculative_lines;
  return system.writes_through() ? system.cache_size.count / system.line_bytes()
                                 : system.log_size.count / system.log_entry_bytes();
}

/// Core 0's first attempt is too large, so that its second is serial.
std::string second_attempt(const gen::System& system, std::string_view instructions) {
  return fmt::format("core 0:; begin; {}; {}; end;",
                     on_try(0, count_up(lines_that_fit(system) + 1, "large")),
                     on_try(1, instructions));
}

TEST_CASE("a serial transaction that just fits can abort and cancel, and leaves no trace") {
  on_each(kEveryProtocol, [](const Machine& machine) {
    const gen::System system = machine.system();
    const unsigned lines = lines_that_fit(system);
    for (const std::string op : {"abort", "cancel"}) {
      CAPTURE(op);
      const Record run = run_stream(
          machine, second_attempt(system, count_up(lines, "fits") + "; signal serial; " + op) +
                       fmt::format("core 1:; await serial; ld [0x1000], %r1; expect %r1 == 0;"
                                   "final [0x1000] == 0; final [{}] == 0",
                                   0x1000 + 32 * (lines - 1)));
      CHECK(run.aborts(0) == Statuses{Status::AbortCapacity, Status::AbortExplicit});
      CHECK(run.message_times("Acquire").size() == 1);
      CHECK(run.outcome.serial_commits == 0);
    }
  });
}

TEST_CASE("with one line more, the error names the call and the limit") {
  const std::map<std::string, std::string> limits{
      {"write-back", "outgrown its log of 512 bytes (--log-size)"},
      {"write-through", "evict a line that it had written (--cache-size 256, --ways 2)"},
      {"lazy", "written more than 4 lines (--speculative-lines)"},
      {"herlihy-moss", "touched more than 4 lines (--speculative-lines)"}};
  on_each(kEveryProtocol, [&](const Machine& machine) {
    const gen::System system = machine.system();
    for (const std::string op : {"abort", "cancel"}) {
      const std::string too_much = count_up(lines_that_fit(system) + 1, "too_much");
      const tb::Outcome outcome =
          Rig(machine)
              .try_stream(second_attempt(system, fmt::format("{}; {}", too_much, op)))
              .outcome;
      CAPTURE(outcome.message);
      CHECK(outcome.verdict == Verdict::Wrong);
      CHECK(outcome.message.find(op + " was answered error:serial") != std::string::npos);
      CHECK(outcome.message.find(limits.at(system.protocol.name)) != std::string::npos);
    }
  });
}

TEST_CASE("a transaction keeps what it did before it turned irrevocable, at any depth and size") {
  on_each(kEveryProtocol, [](const Machine& machine) {
    const unsigned fit = lines_that_fit(machine.system());
    for (const unsigned lines : {fit + 1, fit + 2, 3 * fit}) {
      CAPTURE(lines);
      std::string finals;
      for (unsigned line = 0; line < lines; ++line) {
        finals += fmt::format("final [{}] == 2;", 0x1000 + 32 * line);
      }
      const Record run =
          run_stream(machine,
                     fmt::format("core 0:; begin; begin; {}; end; {}; end; {}",
                                 count_up(lines, "inner"), count_up(lines, "outer"), finals),
                     {.stalls = 20});
      CHECK(run.aborts(0) == Statuses{Status::AbortCapacity});
      CHECK(run.outcome.serial_commits == 1);
    }
  });
}

/// Core 0 loses to core 1's stores until it is serial. It then aborts for as long as core 1 has not
/// set a flag, which core 1 does only after it has seen that happen.
std::string waiting_by_abort(unsigned losses, std::string_view give_up) {
  return fmt::format(R"(
    core 0:
      begin; cmp %tries, {0}; bge serial
      ld [0x100], %r1
    doomed:
      validate %r1; ba doomed
    serial:
      fetchadd [0x120], 1, %r1; signal looked; {1}; end
    core 1:
      at 50
    again:
      ld [0x160], %r1; cmp %r1, 0; bne out; st 1, [0x100]; wait 200; ba again
    out:
    core 2:
      await looked; st 1, [0x160]; wait 3000; st 1, [0x140]
    final [0x120] == 1)",
                     losses, give_up);
}

TEST_CASE("a transaction that has lost too often can wait for the others by aborting") {
  constexpr std::string_view kUnlessSet = "ld [0x140], %r1; cmp %r1, 0; bne set; abort; set:";
  const auto check = [](const Machine& machine, unsigned losses, std::string_view give_up) {
    const Record run = run_stream(machine, waiting_by_abort(losses, give_up));
    CHECK(run.message_times("Acquire").size() == 1);
    CHECK(run.aborts(0).at(losses - 1) == Status::AbortConflict);
    CHECK(run.aborts(0).at(losses) == Status::AbortExplicit);
    CHECK(run.outcome.cores[0].commits == 1);
  };
  for (const Machine* machine : {&kSerialBack, &kToken, &kHerlihyMoss, &kTiny}) {
    check(*machine, machine->system().serial_after, kUnlessSet);
  }
  SUBCASE("from a child, which takes its parent with it") {
    check(kOpen, kOpen.system().serial_after, fmt::format("begin; {}; end", kUnlessSet));
  }
}

}  // namespace
}  // namespace atomesh::test
