#include "gen/emit/c_header.hpp"

#include <fmt/format.h>

#include "gen/emit/verilog.hpp"
#include "gen/hardware/adapter_registers.hpp"

namespace atomesh::gen {
namespace {

std::string c_macro(std::string_view group, std::string_view name, const auto& value) {
  return fmt::format("#define {:<31} {}\n", macro_name(group, name), value);
}

}  // namespace

std::string emit_c_codes() {
  std::string text = "/* The registers of a Wishbone adapter. */\n";
  for (const auto& value : adapter_registers().values) {
    text += c_macro("reg", value.name, fmt::format("0x{:x}", register_address(value.code)));
  }
  for (const Encoding* codes : {&encodings().status, &encodings().phase}) {
    text += '\n';
    for (const auto& value : codes->values) text += c_macro(codes->name, value.name, value.code);
  }
  return text;
}

std::string emit_c_header(const System& system) {
  std::string text =
      "/* Sizes, registers and codes of this system, for C and for assembly. */\n"
      "#ifndef ATOMESH_DEFS_H\n#define ATOMESH_DEFS_H\n\n";
  text += c_macro("", "tm", system.tm ? 1 : 0);

  text += "\n/* For an instance with other parameters, define these on the command line. */\n";
  const auto define_default = [&](std::string_view name, std::uint32_t value) {
    text += fmt::format("#ifndef {}\n{}#endif\n", macro_name("", name), c_macro("", name, value));
  };
  define_default("cores", system.cores);
  define_default("line_bytes", system.line_bytes());
  define_default("memory_bytes", system.memory_size.count);
  return fmt::format("{}\n{}\n#endif\n", text, emit_c_codes());
}

}  // namespace atomesh::gen
