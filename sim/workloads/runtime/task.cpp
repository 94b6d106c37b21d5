#include "sim/workloads/runtime/task.hpp"

#include <memory>
#include <vector>

namespace atomesh::sim::workloads {
namespace {

constexpr std::size_t kGrain = 64;

struct FreeFrame {
  void operator()(void* frame) const { ::operator delete(frame); }
};
using Spares = std::vector<std::unique_ptr<void, FreeFrame>>;

std::size_t grains(std::size_t size) { return (size + kGrain - 1) / kGrain; }

/// Each frame is an allocation of its own, so one that is dropped on another thread is safe.
Spares& spares_of(std::size_t size) {
  thread_local std::vector<Spares> by_size;
  if (by_size.size() <= grains(size)) by_size.resize(grains(size) + 1);
  return by_size[grains(size)];
}

}  // namespace

void* PooledFrame::operator new(std::size_t size) {  // NOLINT(misc-new-delete-overloads)
  Spares& spares = spares_of(size);
  if (spares.empty()) return ::operator new(grains(size) * kGrain);
  void* frame = spares.back().release();
  spares.pop_back();
  return frame;
}

void PooledFrame::operator delete(void* frame, std::size_t size) {
  spares_of(size).emplace_back(frame);
}

}  // namespace atomesh::sim::workloads
