#include "sim/streams/interpreter.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <boost/container_hash/hash.hpp>
#include <fmt/core.h>

#include "sim/streams/platform_rules.hpp"
#include "tb/wrong.hpp"

namespace atomesh::sim::stream {
namespace {

using tb::Cycle;
using tb::Op;
using tb::Word;

std::uint8_t compare(Word a, Word b) {
  if (a == b) return kEqual;
  return static_cast<std::int32_t>(a) < static_cast<std::int32_t>(b) ? kLess : kGreater;
}

Word extend(const Form& form, tb::Value value) {
  const Word sign = form.sign_extends ? Word{1} << (8 * form.size - 1) : 0;
  return (static_cast<Word>(value) ^ sign) - sign;
}

/// All that `begin` saves and an abort restores.
struct Context {
  std::uint32_t next = 0;
  std::uint8_t comparison = kEqual;
  std::array<Word, kTriesRegister> registers{};

  void add_to(std::size_t& digest) const {
    boost::hash_combine(digest, next);
    boost::hash_combine(digest, comparison);
    boost::hash_range(digest, registers.begin(), registers.end());
  }
};

class Interpreter : public tb::Program {
 public:
  Interpreter(std::shared_ptr<Script> script, std::optional<tb::CoreId> core)
      : script_(std::move(script)), stream_(*script_->stream), block_(script_->block), core_(core) {
    const tb::Platform& platform = stream_.platform;
    const tb::Address all_logs =
        std::max(platform.end_of_logs, platform.memory_bytes) - platform.memory_bytes;
    log_start_ = platform.memory_bytes + all_logs / platform.cores * core.value_or(0);
    log_size_ = platform.log_bytes;
    context_.registers[kCoreRegister] = core.value_or(0);
  }

  tb::Action next(Cycle now) override {
    if (context_.next == block_.code.size()) return finish();
    current_ = &block_.code[context_.next];
    if (current_->form->kind == Kind::Request) return request();

    ++context_.next;
    const Word first = read(current_->first);
    const Word second = read(current_->second);
    switch (current_->form->kind) {
      case Kind::Wait: return tb::Sleep{now + std::max<Cycle>(first, 1)};
      case Kind::At: return tb::Sleep{std::max<Cycle>(first, now + 1)};
      case Kind::Signal: return tb::Signal{current_->target};
      case Kind::Await: return tb::Await{current_->target};
      case Kind::Compute: write_result(current_->form->compute(first, second)); break;
      case Kind::Compare: context_.comparison = compare(first, second); break;
      case Kind::Expect: expect(first, second); break;
      case Kind::ExpectError: expected_ = static_cast<tb::Status>(current_->target); break;
      default:
        if ((current_->condition & context_.comparison) != 0) context_.next = current_->target;
    }
    return tb::Sleep{now + 1};
  }

  void answered(const tb::Response& response) override {
    const tb::Status expected = std::exchange(expected_, tb::Status::Ok);
    if (tb::is_abort(response.status)) return restart(response);
    if (response.status != expected) {
      throw tb::Wrong(fmt::format("{}: was answered ok{}, and not {}", position(), on_core(),
                                  tb::name(expected)));
    }
    if (tb::is_error(expected)) {
      ++context_.next;
      return;
    }
    if (current_->is(Op::Load) && current_->form->size == 8) {
      write_result(static_cast<Word>(response.value >> 32));
      context_.registers[current_->result + 1] = static_cast<Word>(response.value);
    } else {
      write_result(current_->is(Op::Validate) ? 1 : extend(*current_->form, response.value));
    }
    if (current_->is(Op::End)) checkpoints_.pop_back();
    if (checkpoints_.empty()) tries_ = 0;
    ++context_.next;
  }

  [[nodiscard]] bool expects(tb::Status error) const override { return error == expected_; }

  [[nodiscard]] std::string position() const override {
    if (current_ == nullptr) return "the start of its block";
    return fmt::format("{} ({})", stream_.source.where(current_->place), statement());
  }

  [[nodiscard]] std::uint64_t digest() const override {
    std::size_t digest = block_.reads_tries ? tries_ : 0;
    boost::hash_combine(digest, log_start_);
    boost::hash_combine(digest, log_size_);
    context_.add_to(digest);
    for (const Context& checkpoint : checkpoints_) checkpoint.add_to(digest);
    return digest;
  }

 private:
  [[nodiscard]] Word read(Operand operand) const {
    return operand.constant +
           (operand.base == kTriesRegister ? tries_ : context_.registers[operand.base]);
  }

  void write_result(Word value) {
    if (current_->result != 0) context_.registers[current_->result] = value;
  }

  [[nodiscard]] unsigned depth() const { return static_cast<unsigned>(checkpoints_.size()); }

  tb::Request request() {
    const Form& form = *current_->form;
    if (tb::has_address(form.op)) return access(form);

    const Word operand = read(current_->first);
    enforce(check_depth(*current_, {depth(), depth()}));
    enforce(check_log_operand(stream_.platform, form.op, operand));
    if (form.op == Op::LogAddress) log_start_ = operand;
    if (form.op == Op::LogSize) log_size_ = operand;
    if (current_->begins()) {
      enforce(check_log_extent(stream_.platform, log_start_, log_size_));
      checkpoints_.push_back(context_);
    }
    return {.op = form.op, .value = operand};
  }

  [[nodiscard]] tb::Request access(const Form& form) const {
    const Word first = read(current_->first);
    const Word second = read(current_->second);
    tb::Request request{.op = form.op,
                        .address = read(current_->address) + read({.base = current_->index}),
                        .size = form.size,
                        .value = form.size == 8 ? tb::Value{first} << 32 | second
                                                : first & (~Word{0} >> (32 - 8 * form.size))};
    enforce(check_address(stream_.platform, request.address, form.size));
    if (form.op == Op::Ldstub) request.value = 0xff;
    if (form.op == Op::Cas) {
      request.expected = first;
      request.value = second;
    }
    if (form.stores_result) request.value = read({.base = current_->result});
    return request;
  }

  void restart(const tb::Response& response) {
    if (response.depth >= depth()) {
      throw tb::Wrong(fmt::format("{}: aborted to depth {}, but only {} transactions are open",
                                  position(), response.depth, depth()));
    }
    // If the response to a `cancel` has another cause, the attempt was already doomed: retry it.
    if (current_->is(Op::Cancel) && response.status == tb::Status::AbortExplicit) {
      const auto end = script_->ends.find(checkpoints_.front().next, context_.next, depth());
      if (!end) refuse(*current_, "`cancel` goes on after its transaction's `end`; there is none");
      context_ = checkpoints_.front();
      context_.next = *end + 1;
      checkpoints_.clear();
      tries_ = 0;
    } else {
      context_ = checkpoints_[response.depth];
      checkpoints_.resize(response.depth);
      ++tries_;
      if (const Instruction& begin = block_.code[context_.next]; begin.has_else) {
        context_.next = begin.target;
        if (checkpoints_.empty()) tries_ = 0;
      }
    }
  }

  void expect(Word first, Word second) const {
    if ((compare(first, second) & current_->condition) != 0) return;
    throw tb::Wrong(fmt::format(
        "{}: `{}` is false{}: the left side is {} ({:#x}), the right {} ({:#x})",
        stream_.source.where(current_->place), statement(), on_core(),
        static_cast<std::int32_t>(first), first, static_cast<std::int32_t>(second), second));
  }

  [[nodiscard]] tb::Finish finish() const {
    if (depth() > 0) refuse(block_.code[checkpoints_.front().next], kUnclosedBegin);
    return {};
  }

  [[nodiscard]] std::string statement() const {
    return excerpt(stream_.source.text(current_->place));
  }

  [[nodiscard]] std::string on_core() const {
    return core_ ? fmt::format(" on core {}", *core_) : "";
  }

  void enforce(const RuleError& error) const {
    if (error) refuse(*current_, *error);
  }

  [[noreturn]] void refuse(const Instruction& instruction, std::string_view why) const {
    stream_.source.refuse(instruction.place, fmt::format("core {}: {}", core_.value_or(0), why));
  }

  std::shared_ptr<Script> script_;
  const Stream& stream_;
  const Block& block_;
  std::optional<tb::CoreId> core_;
  const Instruction* current_ = nullptr;
  Context context_;
  std::vector<Context> checkpoints_;  ///< One for each open transaction, outermost first.
  Word tries_ = 0;
  tb::Status expected_ = tb::Status::Ok;  ///< Of the next request, unless that is aborted.
  tb::Address log_start_;
  tb::Address log_size_;
};

}  // namespace

std::unique_ptr<tb::Program> interpret(std::shared_ptr<Script> script,
                                       std::optional<tb::CoreId> core) {
  return std::make_unique<Interpreter>(std::move(script), core);
}

}  // namespace atomesh::sim::stream
