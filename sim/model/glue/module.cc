// One Verilated module behind abi::Module. It is compiled on the user's machine, after a
// definition of ATOMESH_PORTS(X), and of ATOMESH_TRACED if it is to record waveforms.
#include "Vmodel.h"
#include "Vmodel___024root.h"
#include "abi.hpp"
#ifdef ATOMESH_TRACED
#include "verilated_vcd_c.h"
#endif

// What Vmodel::eval() calls, between bookkeeping for threads that a model of ours does not have.
// It is null with a Verilator that has no such function, as 5.052 has not.
__attribute__((weak, visibility("hidden"))) void Vmodel___024root___eval(Vmodel___024root* root);

namespace {

struct Instance {
  Instance(VerilatedContext* context, const char* name, unsigned identity) : model(context, name) {
    model.identity_i = identity;
    model.tick_i = 0;
    model.rst_i = 1;
    model.eval();
  }

  Vmodel model;
};

Instance& self(void* instance) { return *static_cast<Instance*>(instance); }

void* create(void* context, const char* name, unsigned identity) {
  auto* verilated = static_cast<VerilatedContext*>(context);
#ifdef ATOMESH_TRACED
  verilated->traceEverOn(true);
#endif
  return new Instance(verilated, name, identity);
}

// A model removes its scopes from the thread's context, which is otherwise the last one made.
void destroy(void* instance) {
  Verilated::threadContextp(self(instance).model.contextp());
  delete &self(instance);
}

void* port(void* instance, unsigned index) {
#define ATOMESH_ADDRESS_OF(name) &self(instance).model.name,
  void* const ports[] = {ATOMESH_PORTS(ATOMESH_ADDRESS_OF)};
  return ports[index];
}

void* signals(void* instance) {
  return Vmodel___024root___eval != nullptr ? self(instance).model.rootp : instance;
}

void tick(void* signals) {
  if (Vmodel___024root___eval != nullptr) {
    auto* root = static_cast<Vmodel___024root*>(signals);
    root->tick_i ^= 1;
    Vmodel___024root___eval(root);
  } else {
    self(signals).model.tick_i ^= 1;
    self(signals).model.eval();
  }
}

void settle(void* instance) { self(instance).model.eval(); }

#ifdef ATOMESH_TRACED
void trace(void* instance, void* tracer) {
  constexpr int kAllLevels = 99;
  self(instance).model.trace(static_cast<VerilatedVcdC*>(tracer), kAllLevels);
}
#else
constexpr void (*trace)(void*, void*) = nullptr;
#endif

}  // namespace

extern "C" __attribute__((visibility("default")))
const atomesh::abi::Module atomesh_entry{create, destroy, port, signals, tick, settle, trace};
