// Many sharers, full queues and awkward back-pressure.
#include "tests/rig/machines.hpp"

namespace atomesh::test {
namespace {

TEST_CASE("a writer removes every copy, however many sharers there are") {
  for (const unsigned sharers : {31U, 32U, 33U, 64U, 65U}) {
    CAPTURE(sharers);
    const Record run = run_stream(kCrowd, fmt::format(R"(
      init [0x100] = 7
      core 0-{}:
        ld [0x100], %r1; expect %r1 == 7
        await written; ld [0x100], %r1; expect %r1 == 8
      core {}:
        ld [0x100], %r1; at 2000; st 8, [0x100]; membar; signal written)",
                                                      sharers - 2, sharers - 1));
    const Trace written = run.until(run.when("store_hit", 0x100));
    CHECK(written.fired("sharer_writes") == 1);
    CHECK(written.entry(0x100) == fmt::format("M {}", sharers - 1));
    for (tb::CoreId core = 0; core + 1 < sharers; ++core) {
      CHECK(written.rows(core, 0x100).back() == "drop_clean");
    }
  }
}

TEST_CASE("a bank takes snoop responses while it sends invalidations and requests queue up") {
  const Record run = run_stream(kCrowd, R"(
    core 0:
      at 2000; swap [0x100], %r1
    core 1-64:
      ld [0x100], %r1
      sll %core, 5, %r2; at 2000; ld [%r2 + 0x1000], %r1)");
  const Cycles replies = run.message_times("Ack");
  REQUIRE(replies.size() == 64);
  CHECK(replies.front() < run.message_times("Full").back());

  // Every cache had a request of its own under way, and the bank has served only 12 of them.
  const Trace collecting = run.until(replies.back());
  CHECK(collecting.fired("load_miss") == 128);
  CHECK(collecting.fired("first_reader") == 1 + 12);
}

TEST_CASE("four cores that evict in one set, through the smallest FIFOs to one bank, drain") {
  for (const unsigned stalls : {0U, 50U}) {
    CAPTURE(stalls);
    const Record run = run_stream(kCramped, R"(
      core all:
        sll %core, 8, %r2
      again:
        st %r3, [%r2 + 0x1000]; st %r3, [%r2 + 0x1040]; st %r3, [%r2 + 0x1080]
        fetchadd [0x100], 1, %r1
        begin; st %r3, [%r2 + 0x1000]; st %r3, [%r2 + 0x1040]; fetchadd [0x140], 1, %r1; end
        add %r3, 1, %r3; cmp %r3, 10; bne again
      final [0x100] == 40
      final [0x140] == 40)",
                                  {.stalls = stalls});
    CHECK(run.fired("write_back") >= 80);
    CHECK(run.fired("sticky_write_back") >= 40);
    CHECK(run.fired("ack_from_buffer") > 0);
  }
}

TEST_CASE("bytes and halfwords land at every offset while each last flit is held back") {
  // The cores take turns along two lines of one slot, and each byte gets its offset plus 1.
  std::string stream = R"(
    core all:
      mov %core, %r1
    again:
      add %r1, 1, %r2; stb %r2, [%r1 + 0x100]
      cmp %r1, 16; bge next
      sll %r1, 1, %r3; sll %r3, 8, %r2; add %r2, %r3, %r2; add %r2, 0x102, %r2
      begin; sth %r2, [%r3 + 0x180]; end
    next:
      add %r1, 3, %r1; cmp %r1, 32; bl again)";
  for (unsigned offset = 0; offset < 32; offset += 4) {
    stream += fmt::format("; final [{0}] == {2}; final [{1}] == {2}", 0x100 + offset,
                          0x180 + offset, 0x01020304 + 0x01010101 * offset);
  }

  tb::Cycle first_store = 0;
  for (const unsigned cycles : {0U, 1U, 2U, 7U}) {
    CAPTURE(cycles);
    const Record run = run_stream(kTiny, stream, {.hold = hold_tails(cycles)});
    CHECK(run.fired("write_back") > 0);
    CHECK(run.fired("drop_dirty") > 0);
    CHECK(run.when("store_hit", 0x100) > first_store);
    first_store = run.when("store_hit", 0x100);
  }
}

}  // namespace
}  // namespace atomesh::test
