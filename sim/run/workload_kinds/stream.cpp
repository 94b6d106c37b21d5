// Request streams: a .stream file, a scenario or a directed test, or text from the caller.
#include "sim/streams/stream.hpp"

#include <set>

#include <fmt/core.h>

#include "gen/config/diagnostics.hpp"
#include "gen/config/memory_image.hpp"
#include "sim/run/workload_kind.hpp"
#include "sim/run/workload_kinds/core_programs.hpp"
#include "sim/scenarios/scenarios.hpp"
#include "sim/streams/source_text.hpp"
#include "sim/workloads/runtime/workload_settings.hpp"
#include "support/read_file.hpp"

namespace atomesh::sim {
namespace {

/// Adds the image's words to the stream's own, which take precedence.
void add_image(std::vector<tb::InitialWord>& memory, const gen::MemoryImage& image) {
  std::set<tb::Address> taken;
  for (const tb::InitialWord& word : memory) taken.insert(word.address);
  tb::Address address = 0;
  for (const tb::Word value : gen::image_words(image)) {
    if (value != 0 && !taken.contains(address)) memory.push_back({address, value});
    address += 4;
  }
}

class StreamWorkload : public CorePrograms {
 public:
  using CorePrograms::CorePrograms;

 private:
  [[nodiscard]] virtual tb::Workload parse(const RunOptions& options) const = 0;

  [[nodiscard]] tb::Workload make_programs(const RunOptions& options,
                                           const SetPairs& settings) const final {
    tb::Workload programs = parse(options);
    add_image(programs.memory, options.system.memory_init);
    if (settings.empty()) return programs;
    const std::string& key = settings.begin()->first;
    throw workloads::UnknownSetting(
        key, fmt::format("--set {}: {} has no such setting; the only one for a stream is stalls",
                         gen::echo(key), name()));
  }
};

class StreamFile final : public StreamWorkload {
 public:
  using StreamWorkload::StreamWorkload;

  [[nodiscard]] std::optional<InputFile> file() const override { return {{name(), "the stream"}}; }

  [[nodiscard]] std::optional<std::string> stream_text() const override {
    return support::read_file(name(), stream::kMaxStreamBytes);
  }

 private:
  [[nodiscard]] tb::Workload parse(const RunOptions& options) const override {
    return load_stream_file(name(), platform_of(options.system));
  }
};

class StreamText final : public StreamWorkload {
 public:
  StreamText(const std::string& name, std::string text)
      : StreamWorkload(name), text_(std::move(text)) {}

  [[nodiscard]] std::optional<std::string> stream_text() const override { return text_; }

 private:
  [[nodiscard]] tb::Workload parse(const RunOptions& options) const override {
    return load_stream(text_, name(), platform_of(options.system));
  }

  std::string text_;
};

class ScenarioWorkload final : public StreamWorkload {
 public:
  explicit ScenarioWorkload(const std::string& name)
      : StreamWorkload(name), scenario_(*find_scenario(name)) {}

  [[nodiscard]] gen::Toml default_system(const SetPairs& /*settings*/) const override {
    return {.name = "scenario " + name(), .text = std::string(scenario_.system)};
  }

  [[nodiscard]] std::optional<std::string> stream_text() const override {
    return std::string(scenario_.stream);
  }

 private:
  [[nodiscard]] tb::Workload parse(const RunOptions& options) const override {
    refuse_memory_image(options);
    return load_stream(scenario_.stream, name(), platform_of(options.system));
  }

  const Scenario& scenario_;
};

/// Also true of a missing file whose name looks like a path, so that the error is about the file.
bool is_meant_as_file(const std::string& name) {
  const std::filesystem::path path = name;
  std::error_code error;
  if (path.has_parent_path() || path.extension() == ".stream") return true;
  return std::filesystem::exists(path, error) && !std::filesystem::is_directory(path, error);
}

}  // namespace

WorkloadKind scenario_kind() {
  return {
      .list = "scenarios", .names = infos_of(scenarios()), .make = make_named<ScenarioWorkload>};
}

WorkloadKind directed_test_kind() {
  return {.list = "directed-tests",
          .names = infos_of(directed_tests()),
          .make = make_named<ScenarioWorkload>};
}

WorkloadKind stream_file_kind() {
  return {.accepts_file = is_meant_as_file, .make = make_named<StreamFile>};
}

std::unique_ptr<Workload> make_stream_from_text(const std::string& name, const std::string& text) {
  return std::make_unique<StreamText>(name, text);
}

}  // namespace atomesh::sim
