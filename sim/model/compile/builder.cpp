#include "sim/model/compile/builder.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <fstream>
#include <future>
#include <map>

#include <dlfcn.h>
#include <fmt/format.h>

#include "sim/model/cache.hpp"
#include "sim/model/compile/tools.hpp"
#include "sim/model/glue/abi.hpp"
#include "support/digest.hpp"
#include "support/external_tools.hpp"
#include "support/read_file.hpp"
#include "support/tool_error.hpp"

namespace atomesh::sim {
namespace {

using Path = std::filesystem::path;
using Command = std::vector<std::string>;

constexpr std::string_view kLibrary = "part.so";

constexpr std::array kCompilerFlags{"-std=c++17",
                                    "-w",
                                    "-fPIC",
                                    "-fno-semantic-interposition",
                                    "-fcf-protection=none",
                                    "-fno-stack-protector",
                                    "-DVL_TIME_CONTEXT"};

/// Verilated code that runs each cycle, that runs once, and the libraries, which hardly run.
constexpr const char* kFastPathLevel = "-O2";
constexpr const char* kSlowPathLevel = "-O0";
constexpr const char* kLibraryLevel = "-O1";

/// Compiling a file takes a second for its headers, so small ones go together, up to this size.
constexpr std::uintmax_t kBytesPerCompile = 1'500'000;

std::string part_key(const Recipe& recipe, const Tools& tools) {
  std::string all = fmt::format("{}{} {} {} {}\n{}\n", tools.identity,
                                fmt::join(kCompilerFlags, " "), kFastPathLevel, kSlowPathLevel,
                                kLibraryLevel, fmt::join(recipe.verilator_arguments, " "));
  for (const auto& [name, text] : recipe.files)
    all += fmt::format("{} {}\n", name, support::digest(text));
  return support::digest(all);
}

/// Builds one recipe in one folder.
class PartBuilder {
 public:
  PartBuilder(const Tools& tools, const Cache& cache, Path folder, std::function<void()> waiting)
      : tools_(tools), cache_(cache), folder_(std::move(folder)), waiting_(std::move(waiting)) {}

  void build(const Recipe& recipe) {
    for (const auto& [name, text] : recipe.files) {
      create_directories((folder_ / name).parent_path());
      std::ofstream(folder_ / name) << text;
    }
    const bool has_verilog = !recipe.verilator_arguments.empty();
    if (has_verilog) verilate(recipe);

    std::vector<Batch> batches{{.level = has_verilog ? kFastPathLevel : kLibraryLevel}};
    for (const std::string& source : recipe.sources) add_to(batches, source, batches[0].level);
    for (const std::string& source : verilated_sources()) {
      const bool cold = source.ends_with("__Slow.cpp") || source.ends_with("__Syms.cpp");
      add_to(batches, source,
             cold                                          ? kSlowPathLevel
             : source.find("__Trace") != std::string::npos ? kLibraryLevel
                                                           : kFastPathLevel);
    }
    const Path headers = verilator_headers();
    link(compile(batches, headers, has_verilog), libraries(recipe, headers));

    for (const auto& entry : std::filesystem::directory_iterator(folder_)) {
      if (entry.path().filename() != kLibrary) remove_all(entry.path());
    }
  }

 private:
  struct Batch {
    std::string level;
    std::string includes;
    std::uintmax_t bytes = 0;
  };

  void verilate(const Recipe& recipe) const {
    const auto review = [&] {
      if (recipe.review)
        recipe.review(support::text_of_file(folder_ / "verilator.log").value_or(""));
    };
    try {
      run({tools_.verilator}, recipe.verilator_arguments, "verilator");
    } catch (const support::ToolError&) {
      review();
      throw;
    }
    review();
  }

  [[nodiscard]] std::vector<std::string> verilated_sources() const {
    std::vector<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(folder_)) {
      if (entry.path().extension() == ".cpp") names.push_back(entry.path().filename());
    }
    std::sort(names.begin(), names.end());
    return names;
  }

  void add_to(std::vector<Batch>& batches, const std::string& source,
              const std::string& level) const {
    auto batch = std::find_if(batches.begin(), batches.end(), [&](const Batch& it) {
      return it.level == level && it.bytes < kBytesPerCompile;
    });
    if (batch == batches.end()) batch = batches.insert(batches.end(), Batch{.level = level});
    batch->includes += fmt::format("#include \"{}\"\n", source);
    batch->bytes += file_size(folder_ / source);
  }

  [[nodiscard]] std::string verilator_headers() const {
    const std::string output = support::tool_output(
        {.command = {tools_.verilator, "--getenv", "VERILATOR_ROOT"}}, waiting_);
    // The last line; Perl may complain about the locale first.
    return output.substr(output.rfind('\n') + 1) + "/include";
  }

  [[nodiscard]] std::vector<std::string> compile(const std::vector<Batch>& batches,
                                                 const std::string& headers, bool hide) const {
    std::vector<std::string> objects;
    std::vector<std::future<void>> jobs;
    for (const Batch& batch : batches) {
      const std::string stem = fmt::format("batch{}", objects.size());
      objects.push_back(stem + ".o");
      std::ofstream(folder_ / (stem + ".cc")) << batch.includes;
      Command compiler{tools_.compiler, batch.level, "-I" + headers, "-I" + headers + "/vltstd"};
      compiler.insert(compiler.end(), kCompilerFlags.begin(), kCompilerFlags.end());
      // Every module's classes have the same names.
      if (hide) compiler.emplace_back("-fvisibility=hidden");
      jobs.push_back(std::async(std::launch::async, [&, compiler, stem] {
        if (batch.level == kLibraryLevel) {
          run(compiler, {"-c", stem + ".cc"}, stem);
        } else {
          compile_after_header(compiler, headers + "/verilated.h", stem);
        }
      }));
    }
    for (auto& job : jobs) job.get();
    return objects;
  }

  /// Reading Verilator's header would be half of a unit's compilation, so the cache keeps it
  /// precompiled, once for each set of flags.
  void compile_after_header(const Command& compiler, const std::string& header,
                            const std::string& stem) const {
    const std::string key =
        support::digest(fmt::format("{}{}", tools_.identity, fmt::join(compiler, " ")));
    const auto precompile = [&](const Path& part) {
      std::ofstream(part / "first.h") << "#include <verilated.h>\n";
      run(compiler, {"-x", "c++-header", header, "-o", part / "first.h.gch"}, stem);
    };
    const auto compile_batch = [&](const Path& part) {
      run(compiler, {"-include", part / "first.h", "-c", stem + ".cc"}, stem);
    };
    cache_.use_or_fill(key, "Verilator's header, precompiled", precompile, waiting_, compile_batch);
  }

  void run(Command tool, const Command& arguments, const std::string& log_stem) const {
    tool.insert(tool.end(), arguments.begin(), arguments.end());
    support::run_tool(tool, folder_, log_stem + ".log", waiting_);
  }

  static Command libraries(const Recipe& recipe, const Path& headers) {
    // Clang compiles Verilator's run-time library into calls of libatomic.
    if (!recipe.compresses) return {"-Wl,--as-needed", "-latomic"};
    // The older writer of FST files brings its own LZ4.
    return exists(headers / "fstcpp") ? Command{"-llz4", "-lz"} : Command{"-lz"};
  }

  void link(const std::vector<std::string>& objects, const Command& libraries) const {
    Command command{tools_.compiler, "-shared", "-pthread", "-s", "-o", std::string(kLibrary)};
    command.insert(command.end(), objects.begin(), objects.end());
    run(command, libraries, "link");
  }

  const Tools& tools_;
  const Cache& cache_;
  Path folder_;
  std::function<void()> waiting_;
};

/// Fills the cache with the recipes, by key, and reports progress to the caller.
void build_parts(const std::map<std::string, const Recipe*>& recipes, const Cache& cache,
                 const Tools& tools, const ModelOptions& options) {
  std::atomic<bool> abandoned = false;
  const auto waiting = [&] {
    if (abandoned || (options.interrupt != nullptr && *options.interrupt)) throw BuildInterrupted();
  };
  std::vector<std::pair<std::future<void>, const Recipe*>> jobs;
  for (const auto& entry : recipes) {
    const auto fill = [&, entry] {
      const auto build = [&](const Path& folder) {
        PartBuilder(tools, cache, folder, waiting).build(*entry.second);
      };
      cache.fill(entry.first, entry.second->about, build, waiting);
    };
    jobs.emplace_back(std::async(std::launch::async, fill), entry.second);
  }

  const auto start = std::chrono::steady_clock::now();
  try {
    for (auto& [job, recipe] : jobs) {
      while (job.wait_for(std::chrono::milliseconds(200)) != std::future_status::ready) {
        const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
        if (options.progress)
          options.progress(fmt::format("building {}, {:.0f} s", recipe->about, taken.count()));
      }
      job.get();
    }
  } catch (...) {
    abandoned = true;
    throw;
  }
}

const void* open_part(const Path& folder, bool exports_symbols) {
  void* library =
      ::dlopen((folder / kLibrary).c_str(), RTLD_NOW | (exports_symbols ? RTLD_GLOBAL : 0));
  if (library == nullptr) {
    throw support::ToolError(fmt::format(
        "cannot load a compiled model: {}; `atomesh cache clear` removes it", ::dlerror()));
  }
  return ::dlsym(library, abi::kEntry);
}

}  // namespace

std::vector<const void*> load_parts(const std::vector<Recipe>& recipes, const ModelOptions& options,
                                    const std::function<void()>& check_inputs) {
  const Tools tools;
  const Cache cache(options.cache.value_or(Cache::default_path()));
  std::vector<std::string> keys;
  keys.reserve(recipes.size());
  for (const Recipe& recipe : recipes) keys.push_back(part_key(recipe, tools));

  // Another process may clear a part between its building and its loading.
  constexpr unsigned kAttempts = 4;
  for (unsigned attempt = 0; attempt < kAttempts; ++attempt) {
    std::vector<const void*> entries;
    std::map<std::string, const Recipe*> missing;
    for (std::size_t index = 0; index < recipes.size(); ++index) {
      const bool present = cache.use(keys[index], [&](const Path& folder) {
        if (missing.empty())
          entries.push_back(open_part(folder, recipes[index].verilator_arguments.empty()));
      });
      if (!present) missing[keys[index]] = &recipes[index];
    }
    if (missing.empty()) return entries;
    tools.require_recent([&] {
      if (options.interrupt != nullptr && *options.interrupt) throw BuildInterrupted();
    });
    check_inputs();
    build_parts(missing, cache, tools, options);
  }
  throw support::ToolError(fmt::format(
      "compiled models do not stay in the cache {}; is its disk full?", cache.path().string()));
}

}  // namespace atomesh::sim
