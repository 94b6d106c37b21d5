#include "sim/riscv/cluster_devices.hpp"

#include <algorithm>

#include <boost/endian/conversion.hpp>

#include "sw/runtime/include/atomesh/cluster.h"
#include "sw/runtime/include/atomesh/machine.h"

namespace atomesh::sim::riscv {

std::optional<Word> ClusterDevices::serve(const Command& command) {
  const Address offset = command.address - kDevices;
  if (command.writes && offset >= ATOMESH_CLUSTER_RELEASE && offset <= ATOMESH_CLUSTER_FLUSH) {
    if (offset == ATOMESH_CLUSTER_RELEASE) {
      reset_vector_ = command.word;
      release_ = std::min(release_, command.cycle + 2);  // A CPU takes its vector while in reset.
    }
    if (offset == ATOMESH_CLUSTER_FLUSH) flush_ = command.cycle + 1;
    return 0;
  }
  if (offset != ATOMESH_HOST_WORD && offset != ATOMESH_HOST_TEXT_WORD) return host_.serve(command);

  // These hold four bytes of a file, of which the host's devices put the first on top.
  Command swapped = command;
  boost::endian::endian_reverse_inplace(swapped.word);
  std::optional<Word> word = host_.serve(swapped);
  if (word) boost::endian::endian_reverse_inplace(*word);
  return word;
}

}  // namespace atomesh::sim::riscv
