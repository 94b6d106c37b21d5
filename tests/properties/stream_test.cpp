// A stream means the same however it is spelled, and any other bytes are refused with their line.
#include "sim/streams/stream.hpp"

#include <utility>

#include <fmt/format.h>

#include "sim/streams/parser.hpp"
#include "tests/properties/property.hpp"

namespace atomesh::test {
namespace {

namespace stream = sim::stream;

const tb::Platform kPlatform{.cores = 4, .end_of_logs = 2 << 20};

std::string meaning_of(const stream::Instruction& it) {
  return fmt::format("{} [r{} + r{} + {}] r{} + {}, r{} + {} to r{} if {} at {}\n",
                     it.form->mnemonic, it.address.base, it.index, it.address.constant,
                     it.first.base, it.first.constant, it.second.base, it.second.constant,
                     it.result, it.condition, it.target);
}

/// The inits, the blocks and the finals.
std::string meaning_of(const stream::Stream& parsed) {
  std::string text;
  for (const tb::InitialWord& word : parsed.memory) {
    text += fmt::format("init {} {}\n", word.address, word.value);
  }
  for (const stream::Block& block : parsed.blocks) {
    text += fmt::format("core {}\n", fmt::join(block.cores, ","));
    for (const stream::Instruction& instruction : block.code) text += meaning_of(instruction);
  }
  for (std::size_t at = 0; at < parsed.finals.code.size(); at += 2) {
    text += fmt::format("final {} {}\n", parsed.finals.code[at].address.constant,
                        parsed.finals.code[at + 1].second.constant);
  }
  return text;
}

/// Makes up a program, and writes it in any of the spellings that the manual allows.
class Author {
 public:
  Author() : text(any_text({"", "\xef\xbb\xbf"})) {
    for (tb::Address address = 0; one_in(2); address += 4) word_line("init", address, "=");
    const std::size_t split = below(kPlatform.cores);
    block(0, split);
    if (split + 1 < kPlatform.cores) block(split + 1, kPlatform.cores - 1);
    while (one_in(2)) word_line("final", 4 * static_cast<tb::Address>(below(64)), "==");
    if (one_in(2)) text.pop_back();
  }

  std::string text;
  std::string meaning;

 private:
  void put(const std::string& token) { text += any_text({"", " ", "\t"}) + in_any_case(token); }
  void keyword(const std::string& word) { put(word + any_text({" ", "\t", "   "})); }
  void end_line() {
    text += any_text({"", " ", "# end", " ! ld [0], %r1", "\t#\u00e9\u4e16"}) +
            any_text({"\n", "\r\n", "\n\n"});
  }

  void number(tb::Word value) {
    put(any_text({std::to_string(value), fmt::format("{:#x}", value),
                  fmt::format("{:#010x}", value),
                  std::to_string(static_cast<std::int32_t>(value))}));
  }

  stream::Register any_register(bool may_be_read_only) {
    const auto index = static_cast<stream::Register>(1 + below(may_be_read_only ? 33 : 31));
    if (index >= stream::kCoreRegister) {
      put(index == stream::kCoreRegister ? "%core" : "%tries");
    } else {
      put(one_in(2) ? fmt::format("%{}{}", "goli"[index / 8], index % 8)
                    : fmt::format("%r{}", index));
    }
    return index;
  }

  stream::Operand any_operand(tb::Word constant) {
    if (one_in(2)) return {.base = any_register(true)};
    number(constant);
    return {.constant = constant};
  }

  void any_address(stream::Instruction& instruction) {
    instruction.address = any_operand(4 * static_cast<tb::Word>(between(0, 0x3ffff)));
    if (instruction.address.is_constant() || one_in(2)) return;
    put("+");
    const stream::Operand offset = any_operand(any_word());
    instruction.index = offset.base;
    instruction.address.constant = offset.constant;
  }

  static tb::Word any_word() { return static_cast<tb::Word>(between(0, 0xffffffff)); }

  void word_line(const std::string& first, tb::Address address, const std::string& relation) {
    const tb::Word value = any_word();
    keyword(first);
    put("[");
    number(address);
    put("]");
    put(relation);
    number(value);
    end_line();
    meaning += fmt::format("{} {} {}\n", first, address, value);
  }

  void statement(const std::string& mnemonic) {
    const stream::Form& form = *stream::find_form(mnemonic);
    stream::Instruction made{.form = &form, .condition = form.condition};
    keyword(mnemonic);
    stream::Operand* next = &made.first;
    if (form.operands == "LABEL") {
      put("top");
    } else if (form.operands == "NAME") {
      put("flag");
    } else if (form.kind == stream::Kind::Expect) {
      made.first = any_operand(any_word());
      made.condition = one_in(2) ? stream::kEqual : stream::kLess | stream::kGreater;
      put(made.condition == stream::kEqual ? "==" : "!=");
      made.second = any_operand(any_word());
    } else {
      for (const char part : form.operands) {
        switch (part) {
          case 'A': any_address(made); break;
          case 'R': made.result = any_register(false); break;
          case 'V': *std::exchange(next, &made.second) = any_operand(any_word()); break;
          default: put({part});
        }
      }
    }
    end_line();
    meaning += meaning_of(made);
  }

  void statements(unsigned depth) {
    for (std::size_t count = below(4); count > 0; --count) {
      if (depth < 2 && one_in(4)) {
        statement(any_text({"begin", "begin open"}));
        statements(depth + 1);
        if (one_in(3)) statement(any_text({"abort", "cancel"}));
        statement("end");
      } else if (depth == 0 && one_in(4)) {
        statement(any_text({"be", "bne", "bl", "ble", "bg", "bge", "ba"}));
      } else {
        statement(
            any_text({"ld",   "ldub",   "ldsb",   "lduh",     "ldsh",   "st",       "stb",    "sth",
                      "swap", "ldstub", "cas",    "fetchadd", "ll",     "sc",       "membar", "mov",
                      "add",  "sub",    "and",    "or",       "xor",    "sll",      "srl",    "cmp",
                      "wait", "at",     "signal", "await",    "expect", "validate", "release"}));
      }
    }
  }

  void block(std::size_t first, std::size_t last) {
    std::vector<std::size_t> cores;
    for (std::size_t core = first; core <= last; ++core) cores.push_back(core);
    const std::string listed = fmt::format("{}", fmt::join(cores, ","));
    keyword("core");
    put(any_text({listed, fmt::format("{}-{}", first, last),
                  cores.size() == kPlatform.cores ? "all" : listed}));
    put(":");
    end_line();
    meaning += fmt::format("core {}\n", listed);
    put("top:");
    if (one_in(2)) end_line();
    statements(0);
    end_line();
  }
};

PROPERTY("a stream gives the program that was meant, however it is spelled") {
  const Author author;
  RC_LOG() << author.text;
  RC_ASSERT(meaning_of(stream::parse({author.text, "any.stream"}, kPlatform)) == author.meaning);
}

PROPERTY("any bytes as a stream give a program, or a refusal with the line") {
  const std::string text = damaged(
      one_in(8) ? "" : Author().text,
      {"\nbegin\n",  "\nend\n",    "\ncancel\n", "\nba top\n", "\ntop:", "\ncore 3-4294967295:",
       "\nlogaddr ", "\nlogsize ", "4294967296", "-",          "0x",     "%",
       "[",          "]",          ",",          ":",          "!",      "=",
       "\r",         "\xff\xfe"});
  RC_LOG() << fmt::format("{:?}\n", text);
  try {
    RC_ASSERT(sim::load_stream(text, "any.stream", kPlatform).cores.size() == kPlatform.cores);
    RC_TAG("accepted");
  } catch (const std::invalid_argument& error) {
    const std::string_view message = error.what();
    RC_LOG() << message;
    RC_ASSERT(points_into(message, "any.stream", text));
    RC_ASSERT(
        std::all_of(message.begin(), message.end(), [](char c) { return c >= ' ' && c <= '~'; }));
  }
}

}  // namespace
}  // namespace atomesh::test
