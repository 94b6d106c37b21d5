// Follows a compiled program from outside, as a debugger would: where its cores are in the user's
// source, and where its heap blocks were allocated. The program runs no instruction for this.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <unordered_map>
#include <utility>

#include "analysis/recorder/heap_blocks.hpp"
#include "sim/sparc/guest_process.hpp"
#include "sim/sparc/line_table.hpp"

namespace atomesh::analysis {

/// Its functions may be called only while the process lives.
class ProgramObserver final : public sim::sparc::Cpu::Observer {
 public:
  using Address = tb::Address;

  struct Position {
    Address pc = 0;
    /// The user's call into the library function that has `pc`. It is `pc` itself in the user's
    /// code, and when no such call can be found.
    Address caller = 0;
  };

  struct NamedByte {
    std::string name;
    Address offset = 0;
  };

  explicit ProgramObserver(sim::sparc::Process& process);

  [[nodiscard]] bool has_lines() const { return !lines_.empty(); }
  [[nodiscard]] Position position(tb::CoreId core);

  /// "queue.c:41", or without a line "push+0x1c (pc 0x20002f3c)".
  [[nodiscard]] std::string site_of(Address pc);
  [[nodiscard]] std::string function_of(Address pc) const;

  // These take the design's addresses. A block's name is the site of its allocation.
  [[nodiscard]] std::optional<NamedByte> variable_at(Address address) const;
  [[nodiscard]] std::optional<NamedByte> block_at(Address address);

  void window_changed(const sim::sparc::Cpu& cpu, bool saves) override;
  void beginning(const sim::sparc::Cpu& cpu) override;
  void rolled_back(const sim::sparc::Cpu& cpu) override;

 private:
  struct Allocating {
    Address size = 0;
    Address caller = 0;
  };

  [[nodiscard]] tb::CoreId core_of(const sim::sparc::Cpu& cpu) const;
  [[nodiscard]] const sim::sparc::Executable::Symbol* symbol_at(Address address) const;
  [[nodiscard]] bool has_own_window(Address pc);
  [[nodiscard]] Address allocating_call(const sim::sparc::Registers& registers);

  const sim::sparc::Process& process_;
  sim::sparc::LineTable lines_;
  sim::sparc::Span allocator_;
  HeapBlocks blocks_;
  /// The calls of the allocator that have not returned, by their callers' stack pointers.
  std::unordered_map<Address, Allocating> allocating_;
  std::unordered_map<Address, bool> own_window_;
};

}  // namespace atomesh::analysis
