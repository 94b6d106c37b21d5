// The instruction set of streams.
#include "sim/streams/code.hpp"

#include <algorithm>
#include <array>

namespace atomesh::sim::stream {
namespace {

using tb::Op;
using tb::Word;

constexpr Form request(std::string_view mnemonic, std::string_view operands, Op op,
                       std::uint8_t size = 4) {
  return {.mnemonic = mnemonic, .operands = operands, .op = op, .size = size};
}

constexpr Form signed_load(std::string_view mnemonic, std::uint8_t size) {
  return {.mnemonic = mnemonic, .operands = "[A], R", .size = size, .sign_extends = true};
}

constexpr Form exchange(std::string_view mnemonic, std::string_view operands, Op op) {
  return {.mnemonic = mnemonic, .operands = operands, .op = op, .stores_result = true};
}

constexpr Form arithmetic(std::string_view mnemonic, Word (*compute)(Word, Word),
                          std::string_view operands = "V, V, R") {
  return {.mnemonic = mnemonic, .operands = operands, .kind = Kind::Compute, .compute = compute};
}

constexpr Form branch(std::string_view mnemonic, std::uint8_t condition) {
  return {.mnemonic = mnemonic, .operands = "LABEL", .kind = Kind::Branch, .condition = condition};
}

constexpr std::array kForms{
    request("ld", "[A], R", Op::Load),
    request("ldub", "[A], R", Op::Load, 1),
    signed_load("ldsb", 1),
    request("lduh", "[A], R", Op::Load, 2),
    signed_load("ldsh", 2),
    request("ldd", "[A], R", Op::Load, 8),
    request("st", "V, [A]", Op::Store),
    request("stb", "V, [A]", Op::Store, 1),
    request("sth", "V, [A]", Op::Store, 2),
    request("std", "V, V, [A]", Op::Store, 8),
    exchange("swap", "[A], R", Op::Swap),
    request("swapv", "V, [A], R", Op::Swap),
    request("ldstub", "[A], R", Op::Ldstub, 1),
    exchange("cas", "[A], V, R", Op::Cas),
    request("casv", "[A], V, V, R", Op::Cas),
    request("fetchadd", "[A], V, R", Op::FetchAdd),
    request("ll", "[A], R", Op::LoadLinked),
    request("sc", "V, [A], R", Op::StoreConditional),
    request("membar", "", Op::Membar),
    request("begin", "", Op::Begin),
    request("begin open", "", Op::BeginOpen),
    request("end", "", Op::End),
    request("abort", "", Op::Abort),
    request("cancel", "", Op::Cancel),
    request("logaddr", "V", Op::LogAddress),
    request("logsize", "V", Op::LogSize),
    request("validate", "R", Op::Validate),
    request("release", "[A]", Op::Release, 1),
    arithmetic(
        "mov", [](Word a, Word /*b*/) { return a; }, "V, R"),
    arithmetic("add", [](Word a, Word b) { return a + b; }),
    arithmetic("sub", [](Word a, Word b) { return a - b; }),
    arithmetic("and", [](Word a, Word b) { return a & b; }),
    arithmetic("or", [](Word a, Word b) { return a | b; }),
    arithmetic("xor", [](Word a, Word b) { return a ^ b; }),
    arithmetic("sll", [](Word a, Word b) { return a << (b % 32); }),
    arithmetic("srl", [](Word a, Word b) { return a >> (b % 32); }),
    Form{"cmp", "V, V", Kind::Compare},
    branch("ba", kAlways),
    branch("be", kEqual),
    branch("bne", kLess | kGreater),
    branch("bl", kLess),
    branch("ble", kLess | kEqual),
    branch("bg", kGreater),
    branch("bge", kGreater | kEqual),
    Form{"wait", "V", Kind::Wait},
    Form{"at", "V", Kind::At},
    Form{"signal", "NAME", Kind::Signal},
    Form{"await", "NAME", Kind::Await},
    Form{"expect", "V == V", Kind::Expect},
    Form{"expect-error", "CAUSE", Kind::ExpectError},
};

}  // namespace

const Form* find_form(std::string_view mnemonic) {
  const auto* found = std::find_if(kForms.begin(), kForms.end(),
                                   [&](const Form& form) { return form.mnemonic == mnemonic; });
  return found == kForms.end() ? nullptr : found;
}

std::string list_mnemonics() {
  std::string list;
  for (const Form& form : kForms) list.append(list.empty() ? "" : ", ").append(form.mnemonic);
  return list;
}

}  // namespace atomesh::sim::stream
