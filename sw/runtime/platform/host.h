// What the simulator or a board provides: devices, boot parameters, and a way to end the run with
// an error. main.c defines `boot` and fail().
#pragma once

#include <atomesh/machine.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define boot __atomesh_boot
#define fail __atomesh_fail
#define write_console __atomesh_write_console
#define read_console __atomesh_read_console
#define exit_on_board __atomesh_exit_on_board
#define fail_on_board __atomesh_fail_on_board

#define DEVICE(name) (*(volatile uint32_t*)(0x80000000 + ATOMESH_##name))

/// The boot parameters, indexed by <atomesh/machine.h>'s ATOMESH_BOOT_ constants.
extern const uint32_t* boot;

/// Ends the run, with a message in two parts about the call at `caller`.
_Noreturn void fail(const void* caller, const char* first, const char* second);

// Hooks that cluster/console.c defines. On a board they stand for the terminal and the host.
void write_console(bool is_error, const uint8_t* bytes, size_t count);
size_t read_console(char* bytes, size_t count);
_Noreturn void exit_on_board(int status);
_Noreturn void fail_on_board(const void* caller, const char* first, const char* second);
