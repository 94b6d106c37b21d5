// The file is a line of text, "atomesh checkpoint VERSION", and then a zlib stream. That holds
// cereal's portable binary archive. Its members have no names, so a change to any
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

#include "gen/config/diagnostics.hpp"
#include "gen/config/rules.hpp"
#include "support/byte_size.hpp"
#include "support/deflate.hpp"
#include "support/read_file.hpp"

namespace atomesh::sim {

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
void serialize(Archive& archive, HeapBlocks::Block& it) {
  archive(it.start, it.end, it.caller);
}

}  // namespace atomesh::sim

namespace atomesh::sim::sparc {

template <typename Archive>
void serialize(Archive& archive, Registers& it) {
  archive(it.r, it.pc, it.npc, it.icc, it.mode, it.cwp, it.wim, it.tbr, it.y, it.fpu.f, it.fpu.fsr,
          it.markers.begins, it.markers.ends, it.windows);
}

template <typename Archive>
void serialize(Archive& archive, Checkpoint::Printed& it) {
  archive(it.text, it.is_error);
}

namespace {

constexpr std::string_view kCheckpointMagic = "atomesh checkpoint ";
constexpr std::string_view kCheckpointVersion = "1";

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
  const std::size_t end_of_header = file.find('\n');
  if (!file.starts_with(kCheckpointMagic) || end_of_header == std::string_view::npos) {
    throw std::invalid_argument("a damaged checkpoint, with no whole header");
  }
  const std::string_view version = file.substr(0, end_of_header).substr(kCheckpointMagic.size());
  if (version != kCheckpointVersion) {
    throw std::invalid_argument(fmt::format(
        "a checkpoint of format {}, and this atomesh reads format {}; save it again (--checkpoint)",
        gen::echo(version), kCheckpointVersion));
  }
  try {
    return support::inflated(file.substr(end_of_header + 1));
  } catch (const std::runtime_error&) {
    throw std::invalid_argument("a damaged checkpoint, which is cut short or fails its checksum");
  }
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
    archive(elf_file, it.arguments, it.required, it.has_default_stacks, it.files, it.input,
            it.output, it.instructions, it.state);
    it.executable = std::make_shared<Executable>(Executable::from_image(std::move(elf_file)));
    if (it.arguments.empty()) throw std::out_of_range("the program has no name");
  });
  return it;
} catch (const std::invalid_argument& error) {
  throw std::invalid_argument(fmt::format("{}: {}", gen::echo(path.string()), error.what()));
}

std::string Checkpoint::bytes() const {
  const std::string plain = archived(executable->image, arguments, required, has_default_stacks,
                                     files, input, output, instructions, state);
  return fmt::format("{}{}\n", kCheckpointMagic, kCheckpointVersion) +
         support::deflated(plain, support::Effort::Fast);
}

void Checkpoint::capture(const Process& process, const gen::System& system) {
  executable = process.executable;
  required = keys_of(system);
  has_default_stacks = system.stack_size == gen::Defaults(system).stack_size;
  if (std::ranges::none_of(process.cpus, &Cpu::depends_on_tm)) required.erase("tm");
  if (!process.has_nested) {
    required.erase("nesting");
    required.erase("nesting-depth");
  }

  std::ostringstream stream;
  cereal::PortableBinaryOutputArchive archive(stream);
  archive(process.memory.written_pages(), process.devices.files().portable_state(), process.devices,
          process.heap_blocks, process.open_markers, process.has_nested);
  for (std::size_t core = 0; core < process.cpus.size(); ++core) {
    archive(process.cpus[core], process.wakes[core]);
  }
  state = std::move(stream).str();
}

void Checkpoint::restore(Process& process) const {
  HostFiles::State host_files;
  load_archive(state, [&](auto& archive) {
    Memory::Pages pages;
    archive(pages, host_files, process.devices, process.heap_blocks, process.open_markers,
            process.has_nested);
    process.memory.set_pages(pages);
    for (std::size_t core = 0; core < process.cpus.size(); ++core) {
      archive(process.cpus[core], process.wakes[core]);
      const Registers& registers = process.cpus[core].registers();
      if (registers.cwp >= kWindows) throw std::out_of_range("no such register window");
    }
  });
  process.devices.files().adopt(std::move(host_files));
  process.in_region = true;
}

std::string Checkpoint::default_system() const {
  std::string text;
  std::istringstream defaults(system_for(executable->data));
  for (std::string line; std::getline(defaults, line);) {
    if (!required.contains(line.substr(0, line.find(' ')))) text += line + '\n';
  }
  for (const auto& [key, value] : required) {
    if (key != "stack-size" || !has_default_stacks) text += fmt::format("{} = '{}'\n", key, value);
  }
  return text;
}

void Checkpoint::check_system(const std::string& name, const gen::System& system) const {
  const auto cores = required.find("cores");
  if (cores == required.end() || cores->second == std::to_string(system.cores)) return;
  throw std::invalid_argument(
      fmt::format("{0}: the program was saved on {1} cores, and this system has {2}; give --cores "
                  "{1}, or save a checkpoint with --cores {2}",
                  gen::echo(name), gen::echo(cores->second), system.cores));
}

std::optional<std::string> Checkpoint::mismatch(const gen::System& system) const {
  for (const auto& [key, value] : keys_of(system)) {
    const auto saved = required.find(key);
    if (saved == required.end() || saved->second == value) continue;
    return fmt::format("{} was {} and is {}", key, gen::echo(saved->second), value);
  }
  return std::nullopt;
}

}  // namespace atomesh::sim::sparc
