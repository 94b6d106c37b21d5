// <simapi.h>'s regions of interest.
//
// STAMP calls goto_sim() in two places where it measures nothing: around Sim_GetNumCpus(), and at
// its end, before thread_shutdown(). The simulator cannot take a region back, so goto_sim()
// recognizes these places by the calls that follow it in the program's code. Where it fails
// to, the program gets one more region, of a few instructions.
#include <atomesh/tm.h>
#include <simapi.h>
#include <stdbool.h>

#include "common/attributes.h"
#include "platform/calls.h"

WEAK void thread_shutdown(void);

int inSimulation;

// The simulator fast-forwards a program that has this symbol, unless it is told not to.
#define in_region __atomesh_in_simapi_region
static bool in_region;

static bool measures_nothing(const void* call) {
  const void* const next = next_transfer(call);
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
