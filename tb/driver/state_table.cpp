#include "tb/driver/state_table.hpp"

#include <algorithm>
#include <utility>

namespace atomesh::tb {
namespace {

std::uint64_t signature_of(CoreId core, const CoreState& state, const Action& action) {
  std::uint64_t signature = 0;
  const auto mix = [&](std::uint64_t value) {
    signature = (signature ^ value) * 0x9e3779b97f4a7c15;
    signature ^= signature >> 32;
  };
  mix(std::uint64_t{core} << 16 | action.index() << 8 |
      static_cast<unsigned>(state.response.status));
  mix(state.program->digest());
  // What a program has read and then dropped still shows that memory is changing.
  mix(state.response.value);
  if (const auto* request = std::get_if<Request>(&action)) {
    mix(std::uint64_t{request->address} << 8 | static_cast<unsigned>(request->op));
    mix(request->value);
  }
  return std::max<std::uint64_t>(signature, 1);
}

}  // namespace

Novelty StateTable::record(CoreId core, const CoreState& state, const Action& action,
                           std::uint64_t epoch) {
  const std::uint64_t signature = signature_of(core, state, action);
  for (std::size_t index = signature % kSlots;; index = (index + 1) % kSlots) {
    Slot& slot = slots_[index];
    if (slot.signature == signature) {
      return std::exchange(slot.epoch, epoch) == epoch ? Novelty::Repeated : Novelty::Old;
    }
    if (slot.signature == 0) {
      slot = {.signature = signature, .epoch = epoch};
      ++count_;
      return Novelty::New;
    }
  }
}

void StateTable::clear() {
  std::fill(slots_.begin(), slots_.end(), Slot{});
  count_ = 0;
}

}  // namespace atomesh::tb
