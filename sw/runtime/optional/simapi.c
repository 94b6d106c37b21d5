// <simapi.h>'s regions of interest.
//
// STAMP calls goto_sim() in two places where it measures nothing: around Sim_GetNumCpus(), and at
// its end, before thread_shutdown(). The simulator cannot take a region back, so goto_sim()
// recognizes these places by the calls that follow it in the program's code.
#include <atomesh/tm.h>
#include <simapi.h>
#include <stdbool.h>
#include <stdint.h>

#include "common/attributes.h"

WEAK void thread_shutdown(void);

int inSimulation;
static bool in_region;

static bool is_call(uint32_t instruction) { return instruction >> 30 == 1; }

static bool is_branch_or_jump(uint32_t instruction) {
  enum { SETHI = 4, JMPL = 0x38 };
  return (instruction >> 30 == 0 && (instruction >> 22 & 7) != SETHI) ||
         (instruction >> 30 == 2 && (instruction >> 19 & 63) == JMPL);
}

/// The first instruction after `call` and its delay slot that transfers control.
static const uint32_t* next_transfer(const uint32_t* call) {
  const uint32_t* at = call + 2;
  while (!is_call(*at) && !is_branch_or_jump(*at)) ++at;
  return at;
}

/// The assembler and the linker turn a tail call into a branch.
static bool calls(const uint32_t* at, const void* function) {
  enum { BRANCH_ALWAYS = 0x10800000 >> 22 };
  if (*at >> 22 == BRANCH_ALWAYS) return at + ((int32_t)(*at << 10) >> 10) == function;
  return is_call(*at) && (uintptr_t)at + (*at << 2) == (uintptr_t)function;
}

static bool measures_nothing(const uint32_t* call) {
  const uint32_t* const next = next_transfer(call);
  return calls(next, thread_shutdown) ||
         (calls(next, Sim_GetNumCpus) && calls(next_transfer(next), goto_real));
}

void goto_sim(void) {
  inSimulation = 1;
  if (in_region || measures_nothing(CALLER)) return;
  in_region = true;
  atomesh_roi_begin();
}

void goto_real(void) {
  if (in_region) atomesh_roi_end();
  in_region = false;
  inSimulation = 0;
}

int Sim_GetNumCpus(void) { return (int)atomesh_cores(); }
