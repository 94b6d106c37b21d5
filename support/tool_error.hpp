// The exception for an external tool that is missing or has failed.
#pragma once

#include <stdexcept>

namespace atomesh::support {

/// Its text says what to install, or where the tool's log is.
class ToolError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace atomesh::support
