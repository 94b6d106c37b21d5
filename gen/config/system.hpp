// The description of a system, with every default filled in.
#pragma once

#include <cstdint>
#include <string>

namespace atomesh::gen {

/// A size that users write with K or M.
struct Bytes {
  std::uint32_t count = 0;
  bool operator==(const Bytes&) const = default;
};

struct MeshShape {
  unsigned width = 0;
  unsigned height = 0;
  bool operator==(const MeshShape&) const = default;
};

struct MemoryImage {
  std::string file;   ///< As the user named it.
  std::string bytes;  ///< From address 0 on.
  explicit operator bool() const { return !bytes.empty(); }
  bool operator==(const MemoryImage&) const = default;
};

/// keys.hpp says what each member means and allows. resolve() gives one that is valid.
struct System {
  std::string protocol = "write-back";
  bool tm = true;
  std::string policy = "writer-wins";  ///< "none" for a protocol that has no choice.
  bool backoff = true;
  unsigned backoff_base = 32;
  unsigned backoff_max = 65536;
  std::string commit = "token";
  std::string nesting = "flat";
  unsigned serial_after = 0;
  unsigned serial_grace = 16384;
  unsigned cores = 4;
  unsigned banks = 4;
  std::string placement = "interleaved";
  std::string network = "mesh";
  MeshShape mesh{2, 2};
  unsigned hop_cycles = 1;
  unsigned fifo_depth = 4;
  Bytes cache_size{16 << 10};
  Bytes icache_size{0};
  unsigned ways = 1;
  unsigned line_words = 8;
  unsigned write_buffer = 8;
  std::string memory = "sram";
  Bytes memory_size{1 << 20};
  unsigned memory_latency = 1;
  MemoryImage memory_init;
  unsigned directory_cache = 1024;
  bool devices = false;
  Bytes log_size{32 << 10};
  unsigned log_buffer = 256;
  std::string prefix = "atomesh";

  [[nodiscard]] unsigned line_bytes() const { return 4 * line_words; }
  [[nodiscard]] bool writes_through() const { return protocol == "write-through"; }
  [[nodiscard]] bool uses_axi() const { return memory == "axi"; }
  /// A line's address, and its old words unless memory keeps those.
  [[nodiscard]] unsigned log_entry_bytes() const { return writes_through() ? 4 : 4 + line_bytes(); }

  bool operator==(const System&) const = default;
};

}  // namespace atomesh::gen
