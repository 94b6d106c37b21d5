// Verilator's VCD tracer behind abi::Tracer. It is compiled on the user's machine.
#include <string>

#include "abi.hpp"
#include "verilated_vcd_c.cpp"

namespace {

struct TextInMemory final : VerilatedVcdFile {
  bool open(const std::string&) override { return true; }
  void close() override {}
  ssize_t write(const char* bytes, ssize_t size) override {
    text.append(bytes, size);
    return size;
  }

  std::string text;
};

struct Tracer final : VerilatedVcdC {
  Tracer() : VerilatedVcdC(&file) {}
  ~Tracer() override { close(); }

  TextInMemory file;
  std::uint64_t dumps = 0;
};

Tracer& self(void* tracer) { return static_cast<Tracer&>(*static_cast<VerilatedVcdC*>(tracer)); }

void* create() { return static_cast<VerilatedVcdC*>(new Tracer); }
void destroy(void* tracer) { delete &self(tracer); }

const char* header(void* tracer) {
  self(tracer).open("memory");
  self(tracer).flush();
  return self(tracer).file.text.c_str();
}

const char* changes(void* tracer) {
  self(tracer).file.text.clear();
  self(tracer).dump(self(tracer).dumps++);
  self(tracer).flush();
  return self(tracer).file.text.c_str();
}

}  // namespace

extern "C" const atomesh::abi::Tracer atomesh_entry{create, destroy, header, changes};
