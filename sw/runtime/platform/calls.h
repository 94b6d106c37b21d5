// What the runtime knows of a CPU's calls. Each CPU's header defines all of these.
//
//   next_transfer(call)           the first jump, branch or call once `call` has returned
//   calls(instruction, function)  whether it is a call of that function, or a tail call
//
// For a function that returns a second time, as setjmp() does:
//
//   RETURNS_AGAIN(name, word, unless)   starts the definition of `uint32_t name(uint32_t word)`.
//                                       A call with a bit of `unless` in the word returns only once
//   CALLERS_STACK, CALL_SITE            in that function, its caller's stack pointer and call
//   keep_registers(registers, stack)    copies the KEPT_REGISTERS words of that caller
//   RETURN_AGAIN(stack, call, registers, result)
#pragma once

#ifdef __riscv
#include "riscv/riscv_calls.h"
#else
#include "sparc/sparc_calls.h"
#endif
