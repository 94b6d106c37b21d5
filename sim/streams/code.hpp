// A stream after parsing: blocks of instructions, and where each came from.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sim/streams/source_text.hpp"
#include "tb/program.hpp"

namespace atomesh::sim::stream {

/// Registers are numbered as on SPARC. The two that programs can only read come after them.
using Register = std::uint8_t;
inline constexpr Register kCoreRegister = 32;
inline constexpr Register kTriesRegister = 33;

/// A register plus a constant. A plain number uses register 0, which reads 0.
struct Operand {
  Register base = 0;
  tb::Word constant = 0;

  [[nodiscard]] bool is_constant() const { return base == 0; }
};

enum class Kind : std::uint8_t {
  Request,
  Compute,
  Compare,
  Branch,
  Wait,
  At,
  Signal,
  Await,
  Expect,
  ExpectError
};

/// The outcomes of a comparison, as bits, so that a condition is a set of them.
inline constexpr std::uint8_t kLess = 1;
inline constexpr std::uint8_t kEqual = 2;
inline constexpr std::uint8_t kGreater = 4;
inline constexpr std::uint8_t kAlways = kLess | kEqual | kGreater;

/// One line of the instruction set.
struct Form {
  std::string_view mnemonic;
  std::string_view operands;  ///< As the manual writes them. The parser follows this text.
  Kind kind = Kind::Request;
  tb::Op op = tb::Op::Load;
  std::uint8_t size = 4;
  bool sign_extends = false;
  bool stores_result = false;  ///< R holds the value to store, as in SPARC's atomics.
  std::uint8_t condition = 0;
  tb::Word (*compute)(tb::Word, tb::Word) = nullptr;
};

/// Null if there is no such instruction.
const Form* find_form(std::string_view mnemonic);

/// All the mnemonics, for a message.
std::string list_mnemonics();

struct Instruction {
  const Form* form = nullptr;
  Place place;
  Operand address;
  Register index = 0;  ///< Added to `address`.
  Register result = 0;
  std::uint8_t condition = 0;  ///< When a branch is taken, or an expectation met.
  Operand first;
  Operand second;
  std::uint32_t target = 0;  ///< Where a branch goes to, the number of a flag, or a tb::Status.
  bool has_else = false;     ///< For a `begin`: an abort goes to `target`.

  [[nodiscard]] bool is(tb::Op op) const { return form->kind == Kind::Request && form->op == op; }
  [[nodiscard]] bool begins() const { return is(tb::Op::Begin) || is(tb::Op::BeginOpen); }
};

struct Block {
  std::vector<tb::CoreId> cores;
  std::vector<Instruction> code;
  bool reads_tries = false;
};

struct Stream {
  Source source;
  tb::Platform platform;
  std::vector<tb::InitialWord> memory;
  std::vector<Block> blocks;
  Block finals;  ///< A load and an expectation for each `final` line.
};

}  // namespace atomesh::sim::stream
