// One Verilated module behind abi::Module. It is compiled on the user's machine, after a
// definition of ATOMESH_PORTS(X), and of ATOMESH_WAVE_WRITER if it is to record waveforms.
#include <memory>

#include "Vmodel.h"
#include "Vmodel___024root.h"
#include "abi.hpp"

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

#ifdef ATOMESH_WAVE_WRITER
  // A cycle is 10 ns from its rising edge, and shows the inputs that the next edge takes.
  void tick() {
    model.eval();
    dump(0);
    model.tick_i = 0;
    model.eval();
    dump(5);
    if (wave.isOpen()) ++cycle;
    model.tick_i = 1;
    model.eval();
  }

  void dump(unsigned ns) {
    if (wave.isOpen() && cycle >= first && cycle <= last) wave.dump(10 * cycle + ns);
  }

  bool record(const char* path, std::uint64_t from, std::uint64_t to) {
    first = from;
    last = to;
    model.trace(&wave, 99);
    wave.open(path);
    return wave.isOpen();
  }

  ~Instance() {
    if (!wave.isOpen()) return;
    dump(0);
    wave.close();
  }
#endif

  Vmodel model;
#ifdef ATOMESH_WAVE_WRITER
  ATOMESH_WAVE_WRITER wave;
  std::uint64_t cycle = 0;
  std::uint64_t first = 0;
  std::uint64_t last = 0;
#endif
};

Instance& self(void* instance) { return *static_cast<Instance*>(instance); }

void* create(void* context, const char* name, unsigned identity) {
  auto* verilated = static_cast<VerilatedContext*>(context);
#ifdef ATOMESH_WAVE_WRITER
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

#ifdef ATOMESH_WAVE_WRITER
void* signals(void* instance) { return instance; }
void tick(void* instance) { self(instance).tick(); }
bool record(void* instance, const char* path, std::uint64_t first, std::uint64_t last) {
  return self(instance).record(path, first, last);
}
#else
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

constexpr bool (*record)(void*, const char*, std::uint64_t, std::uint64_t) = nullptr;
#endif

}  // namespace

extern "C" __attribute__((visibility("default")))
const atomesh::abi::Module atomesh_entry{create, destroy, port, signals, tick, record};
