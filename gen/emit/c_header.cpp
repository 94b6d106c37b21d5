#include "gen/emit/c_header.hpp"

#include <fmt/format.h>

#include "gen/emit/verilog.hpp"
#include "gen/hardware/adapter_registers.hpp"

namespace atomesh::gen {

std::string emit_c_header(const System& system) {
  std::string text =
      "/* Sizes, registers and codes of this system, for C and for assembly. */\n"
      "#ifndef ATOMESH_DEFS_H\n#define ATOMESH_DEFS_H\n\n";
  const auto define = [&](std::string_view group, std::string_view name, const auto& value) {
    text += fmt::format("#define {:<31} {}\n", macro_name(group, name), value);
  };
  define("", "tm", system.tm ? 1 : 0);

  text += "\n/* For an instance with other parameters, define these on the command line. */\n";
  const auto define_default = [&](std::string_view name, std::uint32_t value) {
    text += fmt::format("#ifndef {}\n", macro_name("", name));
    define("", name, value);
    text += "#endif\n";
  };
  define_default("cores", system.cores);
  define_default("line_bytes", system.line_bytes());
  define_default("memory_bytes", system.memory_size.count);

  text += "\n/* The registers of a Wishbone adapter. */\n";
  for (const auto& value : adapter_registers().values) {
    define("reg", value.name, fmt::format("0x{:x}", register_address(value.code)));
  }
  for (const Encoding* codes : {&encodings().status, &encodings().phase}) {
    text += '\n';
    for (const auto& value : codes->values) define(codes->name, value.name, value.code);
  }
  return text + "\n#endif\n";
}

}  // namespace atomesh::gen
