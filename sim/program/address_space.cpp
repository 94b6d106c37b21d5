#include "sim/program/address_space.hpp"

#include <string>

#include <fmt/core.h>

namespace atomesh::sim {

void Bounds::refuse(const tb::Request& access) const {
  const Address address = access.address;
  const std::string text =
      fmt::format("{} of {} byte{} at {:#x}", access.op == tb::Op::Load ? "a load" : "a store",
                  access.size, access.size == 1 ? "" : "s", address);
  if (address % access.size != 0) throw Fault(text + ", which is not aligned");
  if (constants.holds(address)) throw Fault(text + ", which is code or a constant");
  const bool near_null = address < constants.start || address > kDevices + kDevices / 2;
  throw Fault(fmt::format("an invalid address: {}, where the program has nothing{}", text,
                          near_null ? "; is the pointer null?" : ""));
}

}  // namespace atomesh::sim
