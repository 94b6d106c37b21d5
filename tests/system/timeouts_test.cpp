// The watchdog on the RTL: it stays silent while a system's own timers run, and then names a cause.
#include "tests/rig/machines.hpp"

namespace atomesh::test {
namespace {

/// Every timer and count is far longer than a miss, and nothing but the policy ends a wait.
const Machine kLongTimers(R"(
  cores = 2
  backoff = false
  serial-after = 0
  policy = 'polite'
  policy-pause = 300000
  policy-pause-max = 300000
  policy-retries = 400)");

/// Children that refuse each other do so until one gives up its parent.
const Machine kPersistent(R"(
  cores = 2
  backoff-base = 2
  backoff-max = 64
  nesting = 'closed'
  nesting-retries = 3000)");

TEST_CASE("a policy's long pause is not a hang") {
  const Record run = run_stream(kLongTimers, R"(
    core 0:
      begin; st 1, [0x100]; wait 300; end
    core 1:
      wait 100; begin; ld [0x100], %r1; end)");
  CHECK(run.outcome.cores[1].cycles.stall > 300000);
}

TEST_CASE("all the pauses before a holder is aborted are not a hang") {
  const Record run = run_stream(kLongTimers, R"(
    core 0:
      begin; cmp %tries, 0; bne done; st 1, [0x100]; await served; done:; end
    core 1:
      wait 100; begin; ld [0x100], %r1; end; signal served)",
                                {.traced = false});
  CHECK(run.outcome.cycles > 400 * 300000);
}

TEST_CASE("a long line hold for a winner that has gone is not a hang") {
  // A plain store aborts core 1 while it asks for the line that it has won.
  const Machine holding_line("cores = 3\npolicy = 'requester-wins'\npromise-cycles = 1000000");
  const Record run = run_stream(holding_line, R"(
    core 0:
      begin; st 1, [0x100]; st 1, [0x140]; st 1, [0x160]; st 1, [0x180]; at 1000; end
    core 1:
      begin else gone; ld [0x120], %r1; at 500; ld [0x100], %r1; end; gone:
    core 2:
      at 500; st 1, [0x120])");
  CHECK(run.outcome.cycles > 1000000);
}

TEST_CASE("many retries of children whose parents hold each other's lines are not a hang") {
  const Record run = run_stream(kPersistent, R"(
    core 0:
      begin; st 1, [0x100]; at 200; begin; ld [0x120], %r1; end; end
    core 1:
      begin; st 1, [0x120]; at 200; begin; ld [0x100], %r1; end; end)",
                                {.traced = false});
  CHECK(run.aborts(0).size() > 2500);
}

TEST_CASE("long: a commit of many lines to slow memory is not a hang" * doctest::skip()) {
  const Machine slow("cores = 1\nprotocol = 'write-through'\nmemory-latency = 2000");
  const Record run = run_stream(slow, R"(
    core 0:
      begin; next:; st 1, [%r2]; add %r2, 32, %r2; cmp %r2, 16384; bl next; end)",
                                {.traced = false});
  CHECK(run.outcome.cores[0].cycles.commit > 1000000);
}

TEST_CASE("a transaction that waits for another core is named as the cause, with the remedy") {
  for (const std::string wait : {"await set", "spin:; ld [0x140], %r1; cmp %r1, 0; be spin"}) {
    const std::string message = Rig(kSerialBack)
                                    .try_stream(fmt::format(R"(
      core 0:
        at 500; st 1, [0x140]; signal set
      core 1:
        logsize 0; begin; st 1, [0x100]; {}; end)",
                                                            wait))
                                    .outcome.message;
    CHECK_MESSAGE(
        message.starts_with("core 1 waits inside a transaction, whose serial mode stalls the "
                            "other cores; wait outside it"),
        message);
  }
}

}  // namespace
}  // namespace atomesh::test
