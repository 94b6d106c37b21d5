// A board's serial line, which carries the standard streams and the program's end to
// `atomesh load`. <atomesh/cluster.h> has the format.
//
// Serial mode may stop a core that holds the line's lock, so a transaction takes no lock. That is
// harmless between two bytes of standard output, but not inside an escape. So in a program with
// transactions, whatever sends an escape is a transaction too, and runs alone.
#include <atomesh/cluster.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "common/attributes.h"
#include "common/spin_lock.h"
#include "platform/host.h"
#include "platform/transactions.h"

/// The registers of LiteX's UART.
struct uart {
  uint32_t rxtx, txfull, rxempty, ev_status, ev_pending, ev_enable, txempty;
};
enum { EVENT_RECEIVED = 2 };

/// Each core's copy of its adapter's register `resets`, which entry.S keeps up to date.
volatile uint32_t __atomesh_resets[MAX_CORES];

static struct { volatile int held CACHE_ALIGNED; } console_lock;

static struct {
  unsigned next CACHE_ALIGNED, count;
  char bytes[ATOMESH_MAX_INPUT];
} input;

static volatile struct uart* uart(void) { return (volatile struct uart*)LOADER(CONSOLE); }

static void send_byte(uint8_t byte) {
  while (uart()->txfull) continue;
  uart()->rxtx = byte;
}

static void send_escape(uint8_t letter) {
  send_byte(ATOMESH_ESCAPE);
  send_byte(letter);
}

static void send_word(uint32_t word) {
  for (unsigned left = sizeof word; left > 0; --left, word >>= 8) send_byte((uint8_t)word);
}

static void await_sent(void) {
  while (!uart()->txempty) continue;
}

static uint8_t receive_byte(void) {
  while (uart()->rxempty) continue;
  const uint8_t byte = (uint8_t)uart()->rxtx;
  uart()->ev_pending = EVENT_RECEIVED;
  return byte;
}

/// Returns whether it has begun a transaction, and not taken the lock.
static bool take_console(bool has_escapes) {
  if (in_hardware_transaction() || (has_escapes && has_hardware_transactions())) {
    begin_library_transaction();
    return true;
  }
  while (!try_lock(&console_lock.held)) continue;
  return false;
}

static void release_console(bool is_transaction) {
  if (!is_transaction) return release_lock(&console_lock.held);
  await_sent();  // A core that was stopped may have seen room for a byte.
  end_library_transaction();
}

void write_console(bool is_error, const uint8_t* bytes, size_t count) {
  const bool is_transaction =
      take_console(memchr(bytes, ATOMESH_ESCAPE, count) != NULL || is_error);
  if (is_error) send_escape(ATOMESH_SEND_ERROR);
  for (size_t at = 0; at < count; ++at) {
    if (bytes[at] == ATOMESH_ESCAPE) send_byte(ATOMESH_ESCAPE);
    send_byte(bytes[at]);
  }
  if (is_error) send_escape(ATOMESH_SEND_OUTPUT);
  release_console(is_transaction);
}

size_t read_console(char* bytes, size_t count) {
  const bool is_transaction = take_console(true);
  if (input.next == input.count) {
    send_escape(ATOMESH_SEND_INPUT);
    input.next = 0;
    input.count = receive_byte() % (ATOMESH_MAX_INPUT + 1);
    for (unsigned at = 0; at < input.count; ++at) input.bytes[at] = (char)receive_byte();
  }
  if (count > input.count - input.next) count = input.count - input.next;
  memcpy(bytes, &input.bytes[input.next], count);
  input.next += count;
  release_console(is_transaction);
  return count;
}

static void take_console_for_good(void) {
  DEVICE(CLUSTER_COUNTING) = false;
  take_console(true);
}

static _Noreturn void send_exit(int status) {
  send_escape(ATOMESH_SEND_EXIT);
  send_word((uint32_t)status);
  const volatile uint32_t* counts = &DEVICE(CLUSTER_COUNTERS);
  for (unsigned core = 0; core < ((const uint32_t*)LOADER(BOOT))[ATOMESH_BOOT_CORES]; ++core) {
    for (unsigned word = 0; word < 2 * ATOMESH_COUNTS; ++word) send_word(*counts++);
    send_word(__atomesh_resets[core]);
    send_word(0);
  }
  await_sent();
  for (;;) DEVICE(CLUSTER_RESTART) = true;
}

void exit_on_board(int status) {
  take_console_for_good();
  send_exit(status);
}

void fail_on_board(const void* caller, const char* first, const char* second) {
  take_console_for_good();
  send_escape(ATOMESH_SEND_FAILURE);
  send_word((uintptr_t)caller);
  while (*first != '\0') send_byte((uint8_t)*first++);
  while (*second != '\0') send_byte((uint8_t)*second++);
  send_byte('\0');
  send_exit(1);
}
