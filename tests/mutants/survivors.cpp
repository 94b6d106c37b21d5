// Why no run kills these table mutants. The campaign checks this list against its results.
#include "tests/mutants/mutant.hpp"

namespace atomesh::test {
namespace {

constexpr auto kNone = Survivors::Difference::None;
constexpr auto kCycles = Survivors::Difference::Cycles;

constexpr std::string_view kNothingToDoom = "Doom is ignored unless a transaction can still abort.";
constexpr std::string_view kAsksAgain =
    "A row that does nothing leaves the access pending too. It only asks again sooner.";
constexpr std::string_view kNeedlessSerial =
    "A transaction whose log is busy aborts for capacity, and commits in serial mode.";

}  // namespace

// clang-format off
std::vector<Survivors> write_back_survivors() {
  return {
    {kNone, kNothingToDoom, {"l1.nothing_to_preempt with in_tx flipped"}},
    {kNone, "A line that has W somewhere has no sharer, so this row is only ever in I.",
     {"l1.tx_refused to I"}},
    {kNone, "From I the sharers are overwritten, and a former owner has no shared copy to upgrade.",
     {"dir.write_back without sharers.Remove"}},
    {kNone, "The abort is counted under `overflow`, not `conflict`. No check of a run reads that.",
     {"l1.refuse_written with overflowed flipped"}},
    {kNone, "A written line is in M, and its W bit protects it with or without R.",
     {"l1.keep_written to M", "l1.keep_written with written flipped"}},

    {kCycles, kAsksAgain,
     {"l1.load_waits_to_miss without its stall", "l1.load_waits_for_put without its stall",
      "l1.store_waits_to_miss without its stall", "l1.store_waits_for_put without its stall",
      "l1.log_waits without its stall"}},
    {kCycles, "The release is looked up again, finds no R, and then gets its response.",
     {"l1.release_line without access.Respond"}},
    {kCycles, "A shared copy may leave silently, if it has no R or its transaction is doomed.",
     {"l1.tx_refused_overflow to I", "l1.plain_refused to I"}},
    {kCycles, "A clean line that is taken for dirty is written back needlessly.",
     {"l1.fill_exclusive to M", "l1.log_overruns to M"}},
    {kCycles, "A writer gets its line in E, and its store then makes that M.",
     {"l1.fill_modified to E", "dir.ask_owner_to_drop to MS_R"}},
    {kCycles, "A request is refused needlessly, and succeeds once the write-back is over.",
     {"l1.ack_from_buffer with overflowed flipped"}},
    {kCycles, kNeedlessSerial, {"l1.log_waits with log_full flipped"}},
    {kCycles, "The bank invalidates an empty list of caches, and then grants the line.",
     {"dir.owner_reads_again with is_sharer flipped", "dir.owner_writes_again with is_sharer flipped",
      "dir.sole_sharer_writes with others flipped", "dir.write_back to M"}},
    {kCycles, "The only reader gets the line in S, and has to ask again to write it.",
     {"dir.owner_was_gone with others flipped"}},
  };
}

std::vector<Survivors> write_through_survivors() {
  return {
    {kNone, kNothingToDoom, {"l1.nothing_to_preempt with in_tx flipped"}},
    {kNone, "R and W count only on a valid line, a fill in a transaction sets R anyway, and the "
            "transaction's end clears them all.",
     {"l1.evict with read flipped", "l1.evict_read with read flipped",
      "l1.evict_read without rw_bits.Clear", "l1.discard_line without rw_bits.Clear"}},

    {kCycles, kAsksAgain, {"l1.log_waits without its stall"}},
    {kCycles, "The way is valid for a cycle or two, until the miss's own Replace empties it.",
     {"l1.load_miss to V"}},
    {kCycles, "Memory is up to date, so a copy without speculative data may leave at any time.",
     {"l1.store_buffered to I", "l1.store_sent to I", "l1.store_acked to I", "l1.take to I",
      "l1.log_overruns to I", "l1.commit_line to I", "l1.release_read to I"}},
    {kCycles, "The transaction is doomed, so at worst its rollback drops one more line.",
     {"l1.evict_written without rw_bits.Clear", "l1.preempted to I"}},
    {kCycles, "The entry is looked up again, and released as that of an evicted line.",
     {"l1.discard_line without line.Release"}},
    {kCycles, "A line that was only read is written back unchanged, or dropped.",
     {"l1.release_read with written flipped"}},
    {kCycles, kNeedlessSerial, {"l1.log_waits with log_full flipped"}},
    {kCycles, "A true fault, which no run provokes: the log's buffer has a line to spare, and "
              "overruns only if its bank falls behind by dozens of the same core's misses.",
     {"l1.log_waits with log_ready flipped"}},
    {kCycles, "The probe goes to a bank where the owner does not wait, and asks again from there.",
     {"l1.locate_running with missing flipped"}},
    {kCycles, "The bank invalidates an empty list of caches, and then does the same.",
     {"dir.store_alone with others flipped", "dir.atomic_alone with others flipped",
      "dir.sc_alone with others flipped", "dir.take_alone with others flipped",
      "dir.hand_over with others flipped"}},
    {kCycles, "A store is acknowledged with a word, which the cache ignores.",
     {"dir.store_shared to VC_R"}},
    {kCycles, "TW only says that there may be waiters. The release looks for them in vain.",
     {"dir.take_alone to TW", "dir.take_alone with woken flipped", "dir.take_after_replies to TW",
      "dir.take_after_replies with woken flipped", "dir.owner_takes_again to TW"}},
  };
}
// clang-format on

}  // namespace atomesh::test
