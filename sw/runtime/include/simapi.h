// The simulator interface that the STAMP benchmarks use when they are built with -DSIMULATOR.
#pragma once

#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

/// Whether goto_sim() was called more recently than goto_real().
extern int inSimulation;

/// These begin and end a region of interest. Call them from sequential code; they do not nest.
void goto_sim(void);
void goto_real(void);

int Sim_GetNumCpus(void);

#ifdef __cplusplus
}
#endif

#define Sim_Print printf
#define Sim_Print0 printf
#define Sim_Print1 printf
#define Sim_Print2 printf
#define Sim_Print3 printf

/// A program starts at `void mainX(int argc, const char** argv, const char** envp)`. This macro
/// puts a main() in front of that definition.
#define mainX(...)                                                       \
  __atomesh_mainX(__VA_ARGS__);                                          \
  int main(int __argc, char** __argv, char** __envp) {                   \
    __atomesh_mainX(__argc, (const char**)__argv, (const char**)__envp); \
    return 0;                                                            \
  }                                                                      \
  void __atomesh_mainX(__VA_ARGS__)
