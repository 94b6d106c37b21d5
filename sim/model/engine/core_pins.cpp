#include "sim/model/engine/core_pins.hpp"

#include <array>

#include <fmt/format.h>

#include "gen/hardware/encodings.hpp"
#include "tb/wrong.hpp"

namespace atomesh::sim {
namespace {

/// The harness and the generator agree on names, and only the generator knows the codes.
struct PortCodes {
  PortCodes() {
    for (unsigned op = 0; op < tb::kOpCount; ++op) {
      ops.at(op) = gen::encodings().op.code(name(static_cast<tb::Op>(op)));
    }
    for (const auto& status : gen::encodings().status.values) {
      statuses.at(status.code) = tb::parse_status(status.name).value();
    }
  }

  std::array<unsigned, tb::kOpCount> ops{};
  std::array<std::optional<tb::Status>, 32> statuses;
};

const PortCodes kPortCodes;

}  // namespace

CorePins::CorePins(const Fabric& fabric, tb::CoreId core) : core_(core) {
  const gen::Interface port{.ports = gen::core_port()};
  const auto pin = [&](std::string_view name) {
    return fabric.core_pin(core, port.ports[port.index_of(name)]);
  };
  valid_ = pin("req_valid_i");
  ready_ = pin("req_ready_o");
  op_ = pin("req_op_i");
  address_ = pin("req_address_i");
  size_ = pin("req_size_i");
  wdata_ = pin("req_wdata_i");
  uncached_ = pin("req_uncached_i");
  resume_ = pin("req_resume_i");
  answering_ = pin("rsp_valid_o");
  status_ = pin("rsp_status_o");
  rdata_ = pin("rsp_rdata_o");
  depth_ = pin("rsp_depth_o");
  abort_ = pin("abort_o");
}

void CorePins::offer(const tb::Request& request) {
  if (!ready_.is_set()) {
    throw tb::Wrong(fmt::format("core {}'s port is not ready, with nothing outstanding", core_));
  }
  const bool access = tb::accesses_memory(request.op);
  const unsigned size = access ? request.size : 4;
  lane_shift_ = size < 4 ? 8 * (4 - size - (request.address & (4 - size))) : 0;
  value_mask_ = size == 8 ? ~tb::Value{0} : (tb::Value{1} << 8 * size) - 1;

  // The other lanes and the upper word are not cleared, which checks that the cache ignores them.
  tb::Value wdata = std::rotl(request.value, static_cast<int>(lane_shift_));
  if (size < 4) wdata ^= ~(value_mask_ << lane_shift_);
  if (request.op == tb::Op::Cas) wdata = tb::Value{request.expected} << 32 | (wdata & value_mask_);
  if (!access || request.op == tb::Op::Store) value_mask_ = 0;

  valid_.set(1);
  op_.set(kPortCodes.ops[static_cast<std::size_t>(request.op)]);
  address_.set(request.address);
  size_.set(static_cast<unsigned>(std::countr_zero(request.size)));
  wdata_.set(wdata);
  uncached_.set(request.uncached ? 1 : 0);
  resume_.set(request.resume ? 1 : 0);
}

tb::Response CorePins::response() const {
  const std::optional<tb::Status> status = kPortCodes.statuses[status_.get()];
  if (!status) {
    throw tb::Wrong(
        fmt::format("core {} is answered with unknown status {}", core_, status_.get()));
  }
  if (tb::is_abort(*status) && !abort_line()) {
    throw tb::Wrong(
        fmt::format("core {} is answered {}, but its abort line is low", core_, name(*status)));
  }
  return {.status = *status,
          .value = *status == tb::Status::Ok ? rdata_.get() >> lane_shift_ & value_mask_ : 0,
          .depth = static_cast<std::uint8_t>(depth_.get())};
}

}  // namespace atomesh::sim
