// --memory-init: which files it reads, what gen makes of them, and what run starts with.
#include <cstdint>

#include "tests/cli/refused.hpp"
#include "tests/cli/run_folder.hpp"

namespace atomesh::test {
namespace {

using namespace std::string_literals;

struct Segment {
  std::uint32_t address = 0;
  std::string bytes;
  std::uint32_t zeros = 0;  ///< After the bytes, and not in the file.
  std::uint32_t moved = 0;  ///< How far above its address it runs.
  std::uint32_t type = 1;   ///< PT_LOAD.
};

std::string elf_file(bool big_endian, const std::vector<Segment>& segments) {
  constexpr std::size_t kHeaderBytes = 52;
  constexpr std::size_t kSegmentBytes = 32;
  std::string file = "\177ELF\1"s + (big_endian ? "\2\1" : "\1\1") + std::string(9, '\0');
  const auto put = [&](unsigned size, std::initializer_list<std::size_t> values) {
    for (const std::size_t value : values) {
      for (unsigned byte = 0; byte < size; ++byte) {
        file += static_cast<char>(value >> 8 * (big_endian ? size - 1 - byte : byte));
      }
    }
  };
  put(2, {2, 2});
  put(4, {1, 0, kHeaderBytes, 0, 0});
  put(2, {kHeaderBytes, kSegmentBytes, segments.size(), 0, 0, 0});

  const std::size_t start = kHeaderBytes + kSegmentBytes * segments.size();
  std::string contents;
  for (const Segment& it : segments) {
    put(4, {it.type, start + contents.size(), it.address + it.moved, it.address, it.bytes.size(),
            it.bytes.size() + it.zeros, 7, 1});
    contents += it.bytes;
  }
  return file + contents;
}

void generate_with(const TempFolder& folder, const std::string& flag, const std::string& value,
                   const std::string& output) {
  const Finished made = run_atomesh({"gen", flag, value, "-o", output}, folder.path());
  REQUIRE_MESSAGE(made.status == 0, made.err);
}

TEST_CASE("an ELF file of either byte order gives the design that its raw bytes give") {
  TempFolder folder;
  const std::string raw = "\0\0ab\0\0\0\0\0cde\0\0\0"s;
  generate_with(folder, "--memory-init", folder.write("flat.bin", raw), "raw");
  CHECK(folder.read("raw/memory-init.raw") == raw);

  for (const bool big_endian : {false, true}) {
    folder.write("a.elf",
                 elf_file(big_endian, {{.address = 9, .bytes = "cde", .zeros = 3},
                                       {.address = 2, .bytes = "ab", .zeros = 64, .moved = 0x100},
                                       {.address = 0x80000000, .bytes = "a note", .type = 4}}));
    generate_with(folder, "--memory-init", "a.elf", "elf");
    CHECK(folder.files("elf") == folder.files("raw"));
  }
}

TEST_CASE("atomesh.toml regenerates a design without its image's file, from any folder") {
  TempFolder folder;
  folder.write("src/a.elf", elf_file(true, {{.bytes = "\177ELF is how this segment starts"}}));
  folder.write("src/mine.toml", "memory-init = 'a.elf'");
  generate_with(folder, "--config", "src/mine.toml", "a");
  std::filesystem::remove_all(folder / "src");
  generate_with(folder, "--config", "a/atomesh.toml", "b");
  CHECK(folder.files("a") == folder.files("b"));

  generate_with(folder, "--memory-init", "none", "b");
  CHECK_FALSE(folder.has("b/memory-init.raw"));
  CHECK_FALSE(folder.has("b/rtl/atomesh_memory_init.vh"));
}

TEST_CASE("an image that cannot be loaded is refused") {
  TempFolder folder;
  const auto refused = [&](const std::string& contents, const std::string& reason) {
    folder.write("image", contents);
    check_refused(folder, {"gen", "--memory-size", "1K", "--memory-init", "image", "-o", "a"},
                  "--memory-init image: " + reason);
  };
  const std::string good = elf_file(false, {{.bytes = "abcd"}});
  refused("", "the file is empty");
  refused(std::string(1025, 'x'), "the image does not fit; allowed: a memory-size of 1056 or more");
  refused(elf_file(true, {{.bytes = "a", .zeros = 1024}}), "the image does not fit");
  refused(elf_file(true, {{.address = 0x80000000, .bytes = "a"}}), "its segment at 0x80000000");
  refused(elf_file(true, {{.bytes = "ab"}, {.address = 1, .bytes = "c"}}), "two segments overlap");
  refused(elf_file(true, {{.bytes = "a note", .type = 4}}), "it has no segment to load");
  for (const std::size_t length : {4U, 30U, 52U, 70U, 87U}) {
    refused(good.substr(0, length), "a damaged ELF file");
  }
  folder.write("image", good);
  check_refused(folder, {"gen", "--memory-init", "image", "--memory", "axi", "-o", "a"},
                "--memory-init image: only on-chip memory can start with an image");
  folder.write("nul.toml", R"(memory-init = "image\u0000.old")");
  check_refused(folder, {"gen", "--config", "nul.toml", "-o", "a"},
                R"(nul.toml:1: memory-init = "image\x00.old": the name has a control character)");
  check_refused(folder, {"gen", "--memory-init", "absent", "-o", "a"},
                "--memory-init absent: absent: cannot read the file");
}

TEST_CASE("a stream starts with the image, under its own init lines") {
  RunFolder folder;
  folder.write("image", "abcdefgh" + std::string(24, '\0') + "ijk");
  folder.write("a.stream",
               "init [4] = 5\ncore 0:\n ldub [1], %r1\n expect %r1 == 0x62\n"
               "final [0] == 0x61626364\nfinal [4] == 5\nfinal [32] == 0x696a6b00\n");
  folder.run(0, {"--memory-init", "image", "a.stream"});
  folder.run(1, {"a.stream"});
  check_refused(folder, {"run", "--memory-init", "image", "counter"},
                "memory-init image: counter needs memory that starts as zeros");
}

}  // namespace
}  // namespace atomesh::test
