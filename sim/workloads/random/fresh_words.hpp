// The values that the random tester stores.
#pragma once

#include "tb/core_port.hpp"

namespace atomesh::sim::workloads {

/// A count, scrambled one to one, so that every byte varies and a sum of two is not a third.
class FreshWords {
 public:
  tb::Word operator()() {
    const tb::Word spread = ++made_ * 0x9e3779b1U;
    return spread ^ (spread >> 15);
  }

 private:
  tb::Word made_ = 0;
};

}  // namespace atomesh::sim::workloads
