#include "gen/hardware/adapter_registers.hpp"

namespace atomesh::gen {

const Encoding& adapter_registers() {
  static const Encoding registers{
      "reg",
      6,
      {{"status", 0, "Read: the status fields. Write: clears the error"},
       {"core", 1, "Read: this core's number"},
       {"tries", 2, "Read: how often the latest transaction has aborted, up to 65535"},
       {"interrupt", 3,
        "Read and write: with bit 0, an abort interrupts the CPU instead of resetting it. With bit "
        "1, an error interrupts it"},
       {"begin", 4, "Write: begins a transaction; the outermost keeps the word as its checkpoint"},
       {"end", 5, "Write: ends the innermost transaction; the outermost commits"},
       {"abort", 6, "Write: rolls back, to retry"},
       {"cancel", 7, "Write: rolls back, not to retry"},
       {"checkpoint", 8,
        "Read: the word that the outermost `begin` was given; after a child's abort, that child's"},
       {"resume", 9, "Write the checkpoint here to say that the CPU has recovered from an abort"},
       {"fence", 10, "Write: waits until every earlier store has taken effect"},
       {"log-address", 11, "Write: places the log"},
       {"log-size", 12, "Write: gives the log this many bytes"},
       {"atomic-address", 13, "Read and write: the address for `swap`, `cas` and `fetch-add`"},
       {"atomic-value", 14,
        "Read and write: what `cas` expects. Each atomic leaves the old word here"},
       {"swap", 15, "Write: exchanges the word"},
       {"cas", 16, "Write: stores the word, if memory holds `atomic-value`"},
       {"fetch-add", 17, "Write: adds to the word"},
       {"counter-high", 18, "Read and write: the upper half of the counter that was read last"},
       {"error-address", 19, "Read: the address on the bus, of the word that gave the last error"},
       {"resets", 20, "Read: how many interrupts for an abort have ended in a reset, up to 65535"},
       {"release", 21,
        "Write an address: releases its line early, unless in a child that is flattened"},
       {"try", 22, "Write: as `begin`. If outermost, it is cancelled after 262,144 cycles"},
       {"begin-open", 23, "Write: as `begin`, for an open child"},
       {"stack-start", 24, "Write: the lowest address of the stack, for open children"},
       {"stack-end", 25, "Write: the address after the stack"},
       {"counters", 32,
        "Read: the lower halves of 32 counters. Commits; aborts by status, 1 to 15; cycles by "
        "phase, from 16"}}};
  return registers;
}

}  // namespace atomesh::gen
