// What the simulator provides: devices, boot parameters, and a way to end the run with an error.
// main.c defines `boot` and fail().
#pragma once

#include <atomesh/machine.h>
#include <stdint.h>

#define boot __atomesh_boot
#define fail __atomesh_fail

#define DEVICE(name) (*(volatile uint32_t*)(0x80000000 + ATOMESH_##name))

/// The boot parameters, indexed by <atomesh/machine.h>'s ATOMESH_BOOT_ constants.
extern const uint32_t* boot;

/// Ends the run, with a message in two parts about the call at `caller`.
_Noreturn void fail(const void* caller, const char* first, const char* second);
