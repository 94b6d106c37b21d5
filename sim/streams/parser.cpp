#include "sim/streams/parser.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "sim/streams/control_flow.hpp"
#include "sim/streams/lexer.hpp"
#include "sim/streams/platform_rules.hpp"

namespace atomesh::sim::stream {
namespace {

constexpr std::string_view kBlockHeaders = "`core 0:`, `core 0-3:`, `core 0,2:` or `core all:`";

void enforce(const Lexer& lexer, const RuleError& error) {
  if (error) lexer.refuse(*error);
}

Operand parse_value(Lexer& lexer) {
  if (lexer.sees('%')) return {.base = lexer.register_name()};
  return {.constant = lexer.number("a register or a number")};
}

Register parse_result(Lexer& lexer) {
  const Register result = lexer.register_name();
  if (result >= kCoreRegister) {
    lexer.refuse("%core and %tries are read-only; a result goes to one of %r0 to %r31");
  }
  return result;
}

void parse_address(Lexer& lexer, Instruction& instruction) {
  instruction.address = parse_value(lexer);
  if (lexer.accept("+")) {
    const Operand offset = parse_value(lexer);
    instruction.index = offset.base;
    instruction.address.constant += offset.constant;
  } else if (lexer.accept("-")) {
    instruction.address.constant -= lexer.number("a number");
  }
}

std::uint8_t parse_relation(Lexer& lexer) {
  if (lexer.accept("==")) return kEqual;
  if (lexer.accept("!=")) return kLess | kGreater;
  lexer.expected("`==` or `!=`");
}

const Form& parse_mnemonic(Lexer& lexer) {
  std::string_view mnemonic = lexer.name("an instruction or a label");
  if (mnemonic == "begin" && lexer.accept_keyword("open")) mnemonic = "begin open";
  const Form* form = find_form(mnemonic);
  if (form == nullptr) {
    lexer.refuse(fmt::format("unknown instruction `{}`; the instructions are {}", excerpt(mnemonic),
                             list_mnemonics()));
  }
  return *form;
}

class Parser {
 public:
  explicit Parser(Stream& stream) : stream_(stream), block_lines_(stream.platform.cores) {}

  void parse_line(Place line) {
    Lexer lexer(stream_.source, line);
    if (lexer.accept_keyword("core")) parse_header(lexer);
    while (const auto label = lexer.accept_label()) define_label(lexer, *label);

    const Place statement = lexer.rest();
    if (statement.length == 0) return;
    if (lexer.accept_keyword("init")) {
      parse_init(lexer);
    } else if (lexer.accept_keyword("final")) {
      parse_final(lexer, statement);
    } else {
      parse_instruction(lexer, statement);
    }
    lexer.require_end();
  }

  void close_block() {
    if (stream_.blocks.empty()) return;
    Block& block = stream_.blocks.back();
    for (const auto& [at, name] : branches_) {
      const auto label = labels_.find(name);
      if (label == labels_.end()) refuse_label(block.code[at].place, name);
      block.code[at].target = label->second.value;
    }
    labels_.clear();
    branches_.clear();
    check_nesting(block, stream_.source);
  }

 private:
  struct Definition {
    std::uint32_t value;
    std::uint32_t line;
  };

  void parse_header(Lexer& lexer) {
    close_block();
    stream_.blocks.emplace_back();
    lexer.reading("core", "0-3,6:` or `core all:");
    if (lexer.accept_keyword("all")) {
      claim_cores(lexer, 0, stream_.platform.cores - 1);
    } else {
      do {
        const tb::CoreId first = parse_core(lexer);
        claim_cores(lexer, first, lexer.accept("-") ? parse_core(lexer) : first);
      } while (lexer.accept(","));
    }
    lexer.require(":");
  }

  tb::CoreId parse_core(Lexer& lexer) const {
    if (lexer.sees('-')) lexer.expected("a core's number");
    const tb::CoreId core = lexer.number("a core's number");
    const unsigned cores = stream_.platform.cores;
    if (core >= cores) {
      lexer.refuse(fmt::format("core {} is beyond --cores {}; the cores are 0 to {}", core, cores,
                               cores - 1));
    }
    return core;
  }

  void claim_cores(const Lexer& lexer, tb::CoreId first, tb::CoreId last) {
    if (first > last) {
      lexer.refuse(fmt::format("the range {0}-{1} is empty; write {1}-{0}", first, last));
    }
    const std::uint32_t line = lexer.rest().line;
    for (tb::CoreId core = first; core <= last; ++core) {
      const std::uint32_t earlier = std::exchange(block_lines_[core], line);
      if (earlier == 0) {
        stream_.blocks.back().cores.push_back(core);
      } else if (earlier != line) {
        lexer.refuse(fmt::format("core {} already has the block at line {}; a core runs one block",
                                 core, earlier));
      }
    }
  }

  Block& current_block(const Lexer& lexer, std::string_view what) {
    if (stream_.blocks.empty()) {
      lexer.refuse(
          fmt::format("`{}` is outside a block; start one with {}", excerpt(what), kBlockHeaders));
    }
    return stream_.blocks.back();
  }

  void define_label(const Lexer& lexer, std::string_view name) {
    const auto at = static_cast<std::uint32_t>(current_block(lexer, name).code.size());
    const auto [label, fresh] = labels_.try_emplace(name, Definition{at, lexer.rest().line});
    if (!fresh) {
      lexer.refuse(fmt::format("duplicate label `{}`, first at line {}; a block defines each once",
                               excerpt(name), label->second.line));
    }
  }

  [[noreturn]] void refuse_label(Place place, std::string_view name) const {
    std::string known;
    for (const auto& label : labels_) known.append(known.empty() ? "" : ", ").append(label.first);
    stream_.source.refuse(
        place, fmt::format("unknown label `{}`; a branch stays in its block, whose labels are: {}",
                           excerpt(name), known.empty() ? "none" : excerpt(known)));
  }

  tb::Address parse_word_address(Lexer& lexer) const {
    lexer.require("[");
    const tb::Address address = lexer.number("a number");
    lexer.require("]");
    enforce(lexer, check_address(stream_.platform, address, 4));
    return address;
  }

  void parse_init(Lexer& lexer) {
    lexer.reading("init", "[NUMBER] = NUMBER");
    const tb::Address address = parse_word_address(lexer);
    lexer.require("=");
    const tb::Word value = lexer.number("a number");
    const auto [word, fresh] = inits_.try_emplace(address, Definition{value, lexer.rest().line});
    if (fresh) stream_.memory.push_back({address, value});
    if (word->second.value != value) {
      lexer.refuse(fmt::format("line {} gives [{:#x}] another value; a word has one `init`",
                               word->second.line, address));
    }
  }

  void parse_final(Lexer& lexer, Place place) {
    constexpr Register kLoaded = 1;
    lexer.reading("final", "[NUMBER] == NUMBER");
    const tb::Address address = parse_word_address(lexer);
    const std::uint8_t relation = parse_relation(lexer);
    const tb::Word value = lexer.number("a number");
    std::vector<Instruction>& code = stream_.finals.code;
    code.push_back({.form = find_form("ld"),
                    .place = place,
                    .address = {.constant = address},
                    .result = kLoaded});
    code.push_back({.form = find_form("expect"),
                    .place = place,
                    .condition = relation,
                    .first = {.base = kLoaded},
                    .second = {.constant = value}});
  }

  void parse_instruction(Lexer& lexer, Place place) {
    lexer.reading("", "");
    const Form& form = parse_mnemonic(lexer);
    Block& block = current_block(lexer, form.mnemonic);
    lexer.reading(form.mnemonic, form.operands);

    Instruction instruction{.form = &form, .place = place, .condition = form.condition};
    if (form.kind == Kind::Branch) {
      branches_.emplace_back(block.code.size(), lexer.name("a label"));
    } else if (form.kind == Kind::ExpectError) {
      instruction.target = static_cast<std::uint32_t>(parse_error(lexer));
    } else if (form.operands == "NAME") {
      const auto unused = static_cast<std::uint32_t>(flags_.size());
      instruction.target = flags_.try_emplace(lexer.name("a name"), unused).first->second;
    } else {
      parse_operands(lexer, instruction);
    }
    if (instruction.begins() && lexer.accept_keyword("else")) {
      instruction.has_else = true;
      branches_.emplace_back(block.code.size(), lexer.name("a label"));
    }
    if (form.kind == Kind::Request) check_request(lexer, instruction);

    block.reads_tries |= std::max({instruction.first.base, instruction.second.base,
                                   instruction.address.base, instruction.index}) == kTriesRegister;
    block.code.push_back(instruction);
  }

  /// A stream that would meet any other error is refused as bad input.
  static tb::Status parse_error(Lexer& lexer) {
    if (lexer.accept_keyword("open")) return tb::Status::ErrorOpen;
    if (lexer.accept_keyword("serial")) return tb::Status::ErrorSerial;
    lexer.expected("`open` or `serial`");
  }

  static void parse_operands(Lexer& lexer, Instruction& instruction) {
    Operand* value = &instruction.first;
    for (const char& part : instruction.form->operands) {
      switch (part) {
        case ' ': break;
        case 'A': parse_address(lexer, instruction); break;
        case 'R': instruction.result = parse_result(lexer); break;
        case 'V': *std::exchange(value, &instruction.second) = parse_value(lexer); break;
        case '=':
          if (instruction.condition == 0) instruction.condition = parse_relation(lexer);
          break;
        default: lexer.require({&part, 1});
      }
    }
  }

  void check_request(const Lexer& lexer, const Instruction& instruction) const {
    const Form& form = *instruction.form;
    const tb::Platform& platform = stream_.platform;
    if (form.size > platform.line_bytes) {
      lexer.refuse(fmt::format("`{}` needs --line-words 2 or more", form.mnemonic));
    }
    if (form.size == 8 && instruction.result % 2 != 0) {
      lexer.refuse("`ldd` fills two registers; name the first, whose number is even");
    }
    if (tb::has_address(form.op)) {
      if (instruction.address.is_constant() && instruction.index == 0) {
        enforce(lexer, check_address(platform, instruction.address.constant, form.size));
      }
    } else if (form.op != tb::Op::Membar && !platform.transactional) {
      lexer.refuse(
          fmt::format("`{}` needs transactions, which --tm off leaves out; use --tm on, or a lock",
                      form.mnemonic));
    } else if (instruction.first.is_constant()) {
      enforce(lexer, check_log_operand(platform, form.op, instruction.first.constant));
    }
  }

  Stream& stream_;
  std::vector<std::uint32_t> block_lines_;  ///< Where each core's block starts; 0 if it has none.
  std::map<tb::Address, Definition> inits_;
  std::map<std::string_view, std::uint32_t> flags_;
  std::map<std::string_view, Definition> labels_;
  std::vector<std::pair<std::size_t, std::string_view>> branches_;
};

}  // namespace

Stream parse(Source source, const tb::Platform& platform) {
  Stream stream{.source = std::move(source), .platform = platform};
  Parser parser(stream);
  for (std::optional<Place> line; (line = stream.source.line_after(line));) {
    parser.parse_line(*line);
  }
  parser.close_block();
  if (stream.blocks.empty() && stream.memory.empty() && stream.finals.code.empty()) {
    stream.source.refuse({.line = 1},
                         fmt::format("the stream is empty; start a block with {}", kBlockHeaders));
  }
  return stream;
}

}  // namespace atomesh::sim::stream
