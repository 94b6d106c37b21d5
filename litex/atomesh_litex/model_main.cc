// Runs the Verilated board of model.py, with its serial port on a pseudo-terminal.
#include <cstdio>

#include <fcntl.h>
#include <pty.h>
#include <unistd.h>

#include "Vsoc.h"

namespace {

/// A system call takes as long as several cycles, and the BIOS takes longer than this for a byte.
constexpr unsigned kCyclesPerByte = 32;

/// The terminal's own end stays open here too, so that programs may come and go on it.
int open_terminal() {
  termios raw{};
  cfmakeraw(&raw);
  int board = 0;
  int terminal = 0;
  if (openpty(&board, &terminal, nullptr, &raw, nullptr) != 0) return -1;
  fcntl(board, F_SETFL, O_NONBLOCK);
  std::printf("The board's serial port is %s. Ctrl-C switches the board off.\n", ttyname(terminal));
  std::fflush(stdout);
  return board;
}

}  // namespace

int main() {
  const int port = open_terminal();
  if (port < 0) {
    std::perror("cannot open a pseudo-terminal");
    return 1;
  }

  VerilatedContext context;
  Vsoc soc(&context);
  const pid_t parent = getppid();
  // Only a failed assertion finishes. Neither direction loses a byte: the sender waits.
  while (!context.gotFinish() && getppid() == parent) {
    if (!soc.serial_sink_valid) soc.serial_sink_valid = read(port, &soc.serial_sink_data, 1) == 1;
    soc.serial_source_ready =
        soc.serial_source_valid && write(port, &soc.serial_source_data, 1) == 1;

    for (unsigned cycle = 0; cycle < kCyclesPerByte; ++cycle) {
      soc.sys_clk = 0;
      soc.eval();
      const bool received = soc.serial_sink_ready;
      soc.sys_clk = 1;
      soc.eval();
      if (received) soc.serial_sink_valid = false;
      soc.serial_source_ready = false;
    }
  }
  return 1;
}
