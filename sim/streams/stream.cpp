#include "sim/streams/stream.hpp"

#include <array>
#include <cerrno>
#include <cstdio>
#include <stdexcept>
#include <system_error>

#include <fmt/core.h>

#include "sim/streams/interpreter.hpp"
#include "sim/streams/parser.hpp"

namespace atomesh::sim {
namespace {

/// Stops just past the size limit, so that a huge or endless file is refused quickly.
std::string read_up_to_limit(const std::string& path) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"),
                                                             &std::fclose);
  std::string text;
  std::array<char, 1 << 16> chunk{};
  while (file && text.size() <= stream::kMaxStreamBytes) {
    const std::size_t count = std::fread(chunk.data(), 1, chunk.size(), file.get());
    if (count == 0) break;
    text.append(chunk.data(), count);
  }
  if (!file || std::ferror(file.get()) != 0) {
    throw std::invalid_argument(fmt::format("{}: cannot read the stream: {}", path,
                                            std::generic_category().message(errno)));
  }
  return text;
}

}  // namespace

tb::Workload load_stream(std::string_view text, const std::string& name,
                         const tb::Platform& platform) {
  const auto parsed = std::make_shared<const stream::Stream>(stream::parse({text, name}, platform));
  tb::Workload workload{.memory = parsed->memory};
  workload.cores.resize(platform.cores);
  for (const stream::Block& block : parsed->blocks) {
    const auto script = std::make_shared<stream::Script>(parsed, block);
    for (const tb::CoreId core : block.cores) workload.cores[core] = interpret(script, core);
  }
  if (!parsed->finals.code.empty()) {
    workload.epilogue =
        interpret(std::make_shared<stream::Script>(parsed, parsed->finals), std::nullopt);
  }
  return workload;
}

tb::Workload load_stream_file(const std::string& path, const tb::Platform& platform) {
  return load_stream(read_up_to_limit(path), path, platform);
}

}  // namespace atomesh::sim
