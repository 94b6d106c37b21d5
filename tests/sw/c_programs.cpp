#include "tests/sw/c_programs.hpp"

#include <doctest/doctest.h>
#include <fmt/format.h>

namespace atomesh::test {

std::string CPrograms::source(const std::string& name) {
  return fmt::format(ATOMESH_SOURCE_DIR "/tests/sw/c/{}.c", name);
}

void CPrograms::compile(const std::string& name, const Words& flags) const {
  Words words{"cc", "-Wall", "-Werror", source(name), "-o", name + ".elf"};
  words.insert(words.end(), flags.begin(), flags.end());
  const Finished finished = run_atomesh(words, folder.path());
  REQUIRE_MESSAGE(finished.status == 0, finished.err);
  CHECK(finished.err == "");
}

ProgramRun CPrograms::run(Words words) const {
  words.insert(words.begin(), {"run", "--json", "result.json"});
  ProgramRun ran{run_atomesh(words, folder.path())};
  REQUIRE_MESSAGE(folder.has("result.json"), ran.err);
  ran.result = nlohmann::json::parse(folder.read("result.json"));
  ran.printed = ran.out.substr(0, ran.out.rfind("workload  "));
  std::filesystem::remove(folder / "result.json");
  return ran;
}

ProgramRun CPrograms::passes(const Words& words) const {
  ProgramRun ran = run(words);
  REQUIRE_MESSAGE(ran.status == 0, fmt::format("{}\n{}", fmt::join(words, " "), ran.err));
  return ran;
}

}  // namespace atomesh::test
