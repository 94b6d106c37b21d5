// The report of an exception of the CPU, or of an error of its adapter. Either ends the program.
#include <atomesh/atomesh_adapter.h>
#include <stdbool.h>
#include <stdint.h>

#include "platform/host.h"

/// Values of mcause.
enum { MISALIGNED_JUMP = 0, ILLEGAL_INSTRUCTION = 2, MISALIGNED_LOAD = 4, MISALIGNED_STORE = 6 };

enum { EBREAK = 0x00100073 };

static _Noreturn void fail_with_number(const void* place, const char* text, uint32_t number) {
  char digits[] = "0x00000000";
  for (char* at = digits + sizeof digits - 2; number != 0; number /= 16)
    *at-- = "0123456789abcdef"[number % 16];
  fail(place, text, digits);
}

static _Noreturn void report_exception(uint32_t cause, const void* place, uint32_t value) {
  switch (cause) {
    case MISALIGNED_JUMP: fail_with_number(place, "a jump that is not aligned, to ", value);
    case MISALIGNED_LOAD: fail_with_number(place, "a load that is not aligned, from ", value);
    case MISALIGNED_STORE: fail_with_number(place, "a store that is not aligned, to ", value);
    case ILLEGAL_INSTRUCTION:
      if (value == EBREAK)
        fail(place, "a trap, as GCC makes for a null pointer or __builtin_trap()", "");
      // A fetch that fails gives this word.
      if (value == 0) fail(place, "an invalid address: there is no code here", "");
      fail_with_number(place, "illegal instruction ", value);
    default: fail_with_number(place, "an exception, whose mcause is ", cause);
  }
}

static bool is_atomic(uint32_t address) {
  return address == ATOMESH_REG_SWAP || address == ATOMESH_REG_CAS ||
         address == ATOMESH_REG_FETCH_ADD;
}

static const char* misuse_of(uint32_t address) {
  switch (address) {
    case ATOMESH_REG_BEGIN:
    case ATOMESH_REG_BEGIN_OPEN: return "this system has no transactions (--tm off)";
    case ATOMESH_REG_END: return "end_transaction() is outside a transaction";
    case ATOMESH_REG_ABORT: return "abort_transaction() is outside a transaction";
    default: return "the log cannot move inside a transaction";
  }
}

static _Noreturn void report_error(unsigned error, const void* place, uint32_t address) {
  if (is_atomic(address)) address = atomesh_read(ATOMESH_REG_ATOMIC_ADDRESS);
  if (address == ATOMESH_REG_LOG_ADDRESS || address == ATOMESH_REG_LOG_SIZE ||
      address == ATOMESH_REG_BEGIN || address == ATOMESH_REG_BEGIN_OPEN ||
      address == ATOMESH_REG_TRY) {
    if (error == ATOMESH_STATUS_ERROR_ADDRESS || error == ATOMESH_STATUS_ERROR_ALIGNMENT)
      fail(place, "the log must start at a line boundary, and lie in memory", "");
  }
  switch (error) {
    case ATOMESH_STATUS_ERROR_MISUSE: fail(place, misuse_of(address), "");
    case ATOMESH_STATUS_ERROR_DEPTH: fail(place, "transactions nest too deeply", "");
    case ATOMESH_STATUS_ERROR_SERIAL:
      fail(place, "abort_transaction() cannot roll back a transaction that has done I/O",
           ", outgrown the hardware, or written its stack in an open child");
    case ATOMESH_STATUS_ERROR_OPEN:
      fail_with_number(place, "an open child stores to a line that an ancestor has written, at ",
                       address);
    case ATOMESH_STATUS_ERROR_ALIGNMENT:
      fail_with_number(place, "an access that is not aligned, to ", address);
    default: fail_with_number(place, "an invalid address: the program has nothing at ", address);
  }
}

/// From entry.S. An error interrupts the CPU a few instructions late, so its `pc` is only near.
_Noreturn void __atomesh_report_fault(uint32_t cause, const uint32_t* pc, uint32_t value,
                                      uint32_t status, uint32_t error_address) {
  const unsigned error = status >> 24;
  if (error != ATOMESH_STATUS_OK) report_error(error, pc - 1, error_address);
  report_exception(cause, pc, value);
}
