// Small pieces of Verilog text that the emitters share.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "gen/hardware/encodings.hpp"
#include "gen/hardware/netlist.hpp"

namespace atomesh::gen {

/// ATOMESH_ and the words in capitals: "l1_event" and "PutAck" give ATOMESH_L1_EVENT_PUT_ACK.
std::string macro_name(std::string_view group, std::string_view name);

/// "[7:0] ", or nothing for one bit.
std::string range_of(unsigned width);

/// "    input  wire [7:0] name_i", one for each port, with the names in a column.
std::vector<std::string> port_declarations(const std::vector<Port>& ports);

struct Connection {
  std::string_view port;
  std::string signal;
};

/// An instance with clk_i and rst_i connected to signals of those names.
std::string instance(std::string_view module, const std::vector<Parameter>& parameters,
                     std::string_view name, const std::vector<Connection>& connections);

/// A source file: its opening comment, the include, and `body` with implicit nets turned off.
std::string source_file(std::string_view comment, std::string_view body);

}  // namespace atomesh::gen
