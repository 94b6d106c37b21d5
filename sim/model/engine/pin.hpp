// Some bits of a Verilated model's ports, wherever they lie.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

#include "gen/hardware/bit_layout.hpp"

namespace atomesh::sim {

static_assert(std::endian::native == std::endian::little, "ports are read as little-endian bytes");

/// At most 57 bits, or 64 that start at a byte. It touches eight bytes from the first of its own;
/// a model's ports are followed by the rest of its state.
class Pin {
 public:
  Pin() = default;
  Pin(std::uint8_t* base, std::size_t offset, unsigned width)
      : byte_(base + offset / 8), shift_(offset % 8), mask_(mask_of(width)) {}

  [[nodiscard]] std::uint64_t get() const { return load(byte_) >> shift_ & mask_; }
  [[nodiscard]] bool is_set() const { return (*byte_ >> shift_ & 1) != 0; }

  void set(std::uint64_t value) const {
    const std::uint64_t bytes = (load(byte_) & ~(mask_ << shift_)) | (value & mask_) << shift_;
    std::memcpy(byte_, &bytes, sizeof bytes);
  }

  /// Sets the `count` bits that start here, however many, to those that start at `from`.
  void fill(const Pin& from, unsigned count) const {
    constexpr unsigned kStep = 56;
    for (unsigned done = 0; done < count; done += kStep) {
      const unsigned width = count - done < kStep ? count - done : kStep;
      part(done, width).set(from.part(done, width).get());
    }
  }

  /// Some of the bits that start here, however many those are.
  [[nodiscard]] Pin part(std::size_t offset, unsigned width) const {
    return {byte_, shift_ + offset, width};
  }

  /// A field of a layout that starts here.
  [[nodiscard]] std::uint32_t operator[](const gen::Field& field) const {
    const unsigned offset = shift_ + field.offset;
    return static_cast<std::uint32_t>(load(byte_ + offset / 8) >> offset % 8 &
                                      mask_of(field.width));
  }

 private:
  static std::uint64_t mask_of(unsigned width) { return width >= 64 ? ~0ULL : (1ULL << width) - 1; }

  static std::uint64_t load(const std::uint8_t* from) {
    std::uint64_t bytes = 0;
    std::memcpy(&bytes, from, sizeof bytes);
    return bytes;
  }

  std::uint8_t* byte_ = nullptr;
  unsigned shift_ = 0;
  std::uint64_t mask_ = 0;
};

}  // namespace atomesh::sim
