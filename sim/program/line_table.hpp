// The source lines of a program's instructions, from its DWARF information.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "sim/program/executable.hpp"

namespace atomesh::sim {

class LineTable {
 public:
  struct Line {
    /// "queue.c:41". The path is relative to the folder in which the first source was compiled,
    /// unless the compiler was given an absolute path outside its own folder.
    std::string site;
    std::string function;  ///< Identifies the function that has the line, whether inlined or not.
  };

  /// Information that is absent or damaged gives an empty table.
  explicit LineTable(const Executable& executable);
  ~LineTable();

  [[nodiscard]] bool empty() const;

  /// The instruction's line, and then those of the inlined calls that lead to it. Lines of the
  /// headers of the runtime, the C library and the compiler are left out.
  [[nodiscard]] const std::vector<Line>& user_lines(Address pc);

 private:
  struct Index;
  std::unique_ptr<Index> index_;
};

}  // namespace atomesh::sim
