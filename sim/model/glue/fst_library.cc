// The FST library that comes with Verilator, behind abi::FstLibrary. It is compiled on the user's
// machine. Older Verilators bring GTKWave's library, and newer ones fstcpp.
#include "abi.hpp"
#include "verilated_fst_c.cpp"

namespace {

constexpr int kNanoseconds = -9;

#if __has_include("fstcpp/fstcpp_writer.h")
using Hierarchy = fst::Hierarchy;

fst::Writer& self(void* file) { return *static_cast<fst::Writer*>(file); }

void* create(const char* path) {
  auto* file = new fst::Writer(path);
  file->setTimecale(kNanoseconds);
  return file;
}
void finish(void* file) { delete &self(file); }
void enter(void* file, const char* scope) {
  self(file).setScope(Hierarchy::ScopeType::VCD_MODULE, scope, "");
}
void leave(void* file) { self(file).upscope(); }
unsigned declare(void* file, const char* name, unsigned width, unsigned direction, unsigned alias) {
  return self(file).createVar(Hierarchy::VarType::VCD_WIRE, Hierarchy::VarDirection(direction),
                              width, name, alias);
}
void advance(void* file, std::uint64_t ns) { self(file).emitTimeChange(ns); }
void change(void* file, unsigned handle, const char* bits) {
  self(file).emitValueChange(handle, bits);
}
#else
void* create(const char* path) {
  void* file = fstWriterCreate(path, /*use_compressed_hier=*/1);
  fstWriterSetPackType(file, FST_WR_PT_LZ4);
  fstWriterSetTimescale(file, kNanoseconds);
  // The library keeps its temporary file open, and a killed process would leave that behind.
  unlink((std::string(path) + ".hier").c_str());
  return file;
}
void finish(void* file) { fstWriterClose(file); }
void enter(void* file, const char* scope) {
  fstWriterSetScope(file, FST_ST_VCD_MODULE, scope, nullptr);
}
void leave(void* file) { fstWriterSetUpscope(file); }
unsigned declare(void* file, const char* name, unsigned width, unsigned direction, unsigned alias) {
  return fstWriterCreateVar(file, FST_VT_VCD_WIRE, fstVarDir(direction), width, name, alias);
}
void advance(void* file, std::uint64_t ns) { fstWriterEmitTimeChange(file, ns); }
void change(void* file, unsigned handle, const char* bits) {
  fstWriterEmitValueChange(file, handle, bits);
}
#endif

}  // namespace

extern "C" const atomesh::abi::FstLibrary atomesh_entry{create,  finish,  enter, leave,
                                                        declare, advance, change};
