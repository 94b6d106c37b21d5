// The file is a line of text, "atomesh checkpoint VERSION SIZE", and then a zlib stream. That holds
// SIZE bytes of cereal's portable binary archive. Its members have no names, so a change to any
// serialize() needs a new version, and code that still reads the earlier ones.
#include "sim/sparc/checkpoint.hpp"

#include <algorithm>
#include <sstream>

#include <cereal/archives/portable_binary.hpp>
#include <cereal/types/array.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/set.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <fmt/core.h>
#include <zlib.h>

#include "gen/config/diagnostics.hpp"
#include "support/byte_size.hpp"
#include "support/read_file.hpp"

namespace atomesh::sim::sparc {

template <typename Archive>
void serialize(Archive& archive, Registers& it) {
  archive(it.r, it.pc, it.npc, it.icc, it.mode, it.cwp, it.wim, it.tbr, it.y, it.fpu.f, it.fpu.fsr,
          it.markers.begins, it.markers.ends, it.windows);
}

template <typename Archive>
void serialize(Archive& archive, HostFiles::File& it) {
  archive(it.name, it.bytes, it.is_changed, it.appended_from, it.permissions);
}

template <typename Archive>
void serialize(Archive& archive, HostFiles::Descriptor& it) {
  archive(it.file, it.mode, it.position);
}

template <typename Archive>
void serialize(Archive& archive, HostFiles::State& it) {
  archive(it.files, it.descriptors, it.removed, it.inputs);
}

template <typename Archive>
void serialize(Archive& archive, Checkpoint::Printed& it) {
  archive(it.text, it.is_error);
}

namespace {

constexpr std::string_view kCheckpointMagic = "atomesh checkpoint ";
constexpr unsigned kCheckpointVersion = 1;

template <typename... Values>
std::string archived(const Values&... values) {
  std::ostringstream stream;
  cereal::PortableBinaryOutputArchive{stream}(values...);
  return std::move(stream).str();
}

/// `load` gets the archive. An exception from it means that the bytes do not fit the format.
void load_archive(std::string bytes, const auto& load) try {
  std::istringstream stream(std::move(bytes));
  cereal::PortableBinaryInputArchive archive(stream);
  load(archive);
} catch (const std::exception& error) {
  throw std::invalid_argument(
      fmt::format("a damaged checkpoint, whose contents cannot be read: {}", error.what()));
}

/// The archive in a checkpoint's file.
std::string unpacked(std::string_view file) {
  constexpr uLong kBestRatio = 1032;  // Of deflate.
  const std::size_t end_of_header = file.find('\n');
  const bool has_header =
      file.starts_with(kCheckpointMagic) && end_of_header != std::string_view::npos;
  std::istringstream header(
      has_header ? std::string(file.substr(0, end_of_header).substr(kCheckpointMagic.size())) : "");
  unsigned version = 0;
  if (header >> version && version != kCheckpointVersion) {
    throw std::invalid_argument(fmt::format(
        "a checkpoint of format {}, and this atomesh reads format {}; save it again (--checkpoint)",
        version, kCheckpointVersion));
  }
  uLongf size = 0;
  if (!(header >> size)) throw std::invalid_argument("a damaged checkpoint, with no whole header");

  const std::string_view packed = file.substr(end_of_header + 1);
  std::string bytes(std::min(size, packed.size() * kBestRatio), '\0');
  uLongf length = bytes.size();
  if (uncompress(reinterpret_cast<Bytef*>(bytes.data()), &length,
                 reinterpret_cast<const Bytef*>(packed.data()), packed.size()) != Z_OK ||
      length != size) {
    throw std::invalid_argument("a damaged checkpoint, which is cut short or fails its checksum");
  }
  return bytes;
}

}  // namespace

bool is_checkpoint_file(const std::filesystem::path& path) {
  return file_starts_with(path, kCheckpointMagic);
}

Checkpoint::SystemKeys Checkpoint::keys_of(const gen::System& system) {
  SystemKeys keys{{"cores", std::to_string(system.cores)},
                  {"memory-size", support::size_text(system.memory_size.count)},
                  {"code-size", support::size_text(system.code_size.count)},
                  {"data-size", support::size_text(system.data_size.count)},
                  {"stack-size", support::size_text(system.stack_size.count)},
                  {"tm", system.tm ? "on" : "off"},
                  {"nesting", system.nesting}};
  if (system.levels() > 1) keys["nesting-depth"] = std::to_string(system.nesting_depth);
  return keys;
}

Checkpoint Checkpoint::read(const std::filesystem::path& path) try {
  Checkpoint it;
  load_archive(unpacked(support::read_file(path, std::string::npos)), [&](auto& archive) {
    std::string elf_file;
    archive(elf_file, it.arguments, it.required, it.output, it.instructions, it.state);
    it.executable = std::make_shared<Executable>(Executable::from_image(std::move(elf_file)));
    if (it.arguments.empty()) throw std::out_of_range("the program has no name");
  });
  return it;
} catch (const std::invalid_argument& error) {
  throw std::invalid_argument(fmt::format("{}: {}", gen::echo(path.string()), error.what()));
}

std::string Checkpoint::bytes() const {
  const std::string plain =
      archived(executable->image, arguments, required, output, instructions, state);
  uLongf size = compressBound(plain.size());
  std::string packed(size, '\0');
  const int status =
      compress2(reinterpret_cast<Bytef*>(packed.data()), &size,
                reinterpret_cast<const Bytef*>(plain.data()), plain.size(), Z_BEST_SPEED);
  if (status != Z_OK) throw std::runtime_error(zError(status));
  packed.resize(size);
  return fmt::format("{}{} {}\n", kCheckpointMagic, kCheckpointVersion, plain.size()) + packed;
}

void Checkpoint::capture(const Process& process, const gen::System& system) {
  executable = process.executable;
  required = keys_of(system);
  if (std::ranges::none_of(process.cpus, &Cpu::depends_on_tm)) required.erase("tm");
  if (!process.has_nested) {
    required.erase("nesting");
    required.erase("nesting-depth");
  }

  std::ostringstream stream;
  cereal::PortableBinaryOutputArchive archive(stream);
  archive(process.memory.written_pages(), process.devices.files().portable_state(), process.devices,
          process.open_markers, process.has_nested);
  for (std::size_t core = 0; core < process.cpus.size(); ++core) {
    archive(process.cpus[core], process.wakes[core]);
  }
  state = std::move(stream).str();
}

void Checkpoint::restore(Process& process) const {
  HostFiles::State files;
  load_archive(state, [&](auto& archive) {
    Memory::Pages pages;
    archive(pages, files, process.devices, process.open_markers, process.has_nested);
    process.memory.set_pages(pages);
    for (std::size_t core = 0; core < process.cpus.size(); ++core) {
      archive(process.cpus[core], process.wakes[core]);
      const Registers& registers = process.cpus[core].registers();
      if (registers.cwp >= kWindows) throw std::out_of_range("no such register window");
    }
  });
  process.devices.files().adopt(std::move(files));
  process.in_region = true;
}

std::string Checkpoint::default_system() const {
  std::string text;
  std::istringstream defaults(system_for(executable->data));
  for (std::string line; std::getline(defaults, line);) {
    if (!required.contains(line.substr(0, line.find(' ')))) text += line + '\n';
  }
  for (const auto& [key, value] : required) text += fmt::format("{} = '{}'\n", key, value);
  return text;
}

void Checkpoint::check_system(const std::string& name, const gen::System& system) const {
  for (const auto& [key, value] : keys_of(system)) {
    const auto saved = required.find(key);
    if (saved == required.end() || saved->second == value) continue;
    throw std::invalid_argument(fmt::format(
        "{0}: the program's set-up depends on {1}, which was {2} and is {3} here; give --{1} {2}, "
        "or save a checkpoint on this system",
        gen::echo(name), key, gen::echo(saved->second), value));
  }
}

}  // namespace atomesh::sim::sparc
