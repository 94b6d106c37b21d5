// Verilator's run-time library as a shared object, with its messages and stops sent to the host.
// It is compiled on the user's machine, against the Verilator that is installed there.
#include <cstdarg>
#include <cstdio>
#include <string>
#include <utility>

int atomesh_printf(const char* format, ...);
#define VL_PRINTF atomesh_printf
#define VL_USER_FINISH
#define VL_USER_STOP
#define VL_USER_FATAL

#include "abi.hpp"
#include "verilated.cpp"
#include "verilated_threads.cpp"

namespace {

const atomesh::abi::Host* host;
thread_local std::string printed;

bool is_assertion(const std::string& text) { return text.rfind("assertion failed", 0) == 0; }

void* create_context(const atomesh::abi::Host* new_host, int seed) {
  host = new_host;
  auto* context = new VerilatedContext;
  context->threads(1);
  context->randReset(seed == 0 ? 0 : 2);
  context->randSeed(seed);
  return context;
}

// Other simulations may go on in this thread, so it must not be left pointing at this context.
void destroy_context(void* context) {
  delete static_cast<VerilatedContext*>(context);
  Verilated::threadContextp(Verilated::defaultContextp());
}

}  // namespace

int atomesh_printf(const char* format, ...) {
  char text[1024];
  va_list arguments;
  va_start(arguments, format);
  const int length = std::vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  printed += text;
  // Apart from assertions, only a user's Verilog prints.
  if (!printed.empty() && printed.back() == '\n' && !is_assertion(printed)) {
    std::fputs(std::exchange(printed, {}).c_str(), stderr);
  }
  return length;
}

void vl_finish(const char* file, int line, const char*) {
  std::string message = std::exchange(printed, {});
  // A user's design has its files under rtl/, where the lines are the user's own.
  const std::string name = file;
  const bool in_policy =
      name.find("atomesh_policy.v") != std::string::npos && name.find("rtl/") == std::string::npos;
  if (in_policy || !is_assertion(message)) {
    const std::string number = std::to_string(line);
    message = (in_policy ? "line " + number + " of the policy" : name + ":" + number) +
              " has ended the simulation" + (message.empty() ? "" : ": ") + message;
  }
  host->fail(message.c_str());
}
void vl_stop(const char* file, int line, const char* scope) { vl_finish(file, line, scope); }
void vl_fatal(const char*, int, const char*, const char* message) { host->fail(message); }

extern "C" {

// The imports of sparse_store.sv.
unsigned atomesh_store_read(unsigned char directory, unsigned bank, unsigned long long index) {
  return host->read(directory != 0, bank, index);
}
void atomesh_store_write(unsigned char directory, unsigned bank, unsigned long long index,
                         unsigned word) {
  host->write(directory != 0, bank, index, word);
}
void atomesh_store_clear(unsigned bank) { host->clear_directory(bank); }

extern const atomesh::abi::Runtime atomesh_entry{create_context, destroy_context};
}
