// The source lines of a program's instructions, from its DWARF information.
#pragma once

#include <memory>
#include <string>

#include "sim/sparc/executable.hpp"

namespace atomesh::sim::sparc {

class LineTable {
 public:
  /// Information that is absent or damaged gives an empty table.
  explicit LineTable(const Executable& executable);
  ~LineTable();

  [[nodiscard]] bool empty() const;

  /// "queue.c:41": the innermost line of the user's own files, looking through the functions that
  /// were inlined from the headers of the runtime, the C library and the compiler. Empty if the
  /// instruction has no such line. The path is relative to the folder in which the first source
  /// was compiled, unless the compiler was given an absolute path outside its own folder.
  [[nodiscard]] const std::string& user_line(Address pc);

 private:
  struct Index;
  std::unique_ptr<Index> index_;
};

}  // namespace atomesh::sim::sparc
