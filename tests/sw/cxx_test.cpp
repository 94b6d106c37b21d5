// C++ through `atomesh cc`. Building its library takes minutes, so tests/full/cxx runs most of
// these.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "gen/table/table.hpp"
#include "tests/sw/c_programs.hpp"

namespace atomesh::test {
namespace {

using gen::operator+;

struct CxxPrograms : CPrograms {
  static std::string cxx_source(const char* name) {
    return fmt::format(ATOMESH_SOURCE_DIR "/tests/sw/cxx/{}.cc", name);
  }

  void succeeds(const Words& command) const {
    const Finished finished = run_process(command, folder.path());
    REQUIRE_MESSAGE(finished.status == 0,
                    fmt::format("{}\n{}", fmt::join(command, " "), finished.err));
  }

  void cc(const Words& words) const {
    succeeds(Words{atomesh_program(), "cc", "--cpu", cpu, "-Wall", "-Werror"} + words);
  }

  /// Whether the command stops for want of the library's source. If not, it must succeed.
  [[nodiscard]] bool needs_cxx_library(const Words& words) const {
    const Finished finished = run_process(
        Words{"env", "ATOMESH_GCC_SOURCE=absent.tar.xz", atomesh_program(), "cc"} + words,
        folder.path());
    if (finished.status == 0) return false;
    CHECK(finished.status == 4);
    CHECK_MESSAGE(has(finished.err, "needs libstdc++'s source; on Debian, `apt-get install gcc-"),
                  finished.err);
    return true;
  }

  std::string cpu = "sparc";
};

/// Runs its case once for each CPU.
struct CxxOnEachCpu : CxxPrograms {
  CxxOnEachCpu() {
    SUBCASE("sparc") { modes = kModes; }
    SUBCASE("vexriscv") { cpu = "vexriscv"; }
  }

  Words modes{"fast-forward=off"};
};

TEST_CASE_FIXTURE(CxxPrograms, "only C++, as a source or an object, needs the C++ library") {
  folder.write("plain.c", "int main(void) { return 0; }\n");
  folder.write("calls_new.c", "void* _Znwj(unsigned);\nint main(void) { return !_Znwj(1); }\n");
  folder.write("words", "-c 'a b.cpp'\n");
  for (const Words& words : {Words{"-c", "plain.c", "calls_new.c"},
                             {"plain.o", "-lm"},
                             {"-E", "plain.c", "-o", "plain.cpp"},
                             {"-c", "-x", "c", "plain.cpp", "-MD", "-MT", "a.cc"}}) {
    CHECK_MESSAGE(!needs_cxx_library(words), words.back());
  }
  succeeds({"sparc64-linux-gnu-ar", "rc", "libnew.a", "calls_new.o"});
  for (const Words& words : {Words{"-c", "plain.cpp"},
                             {"-xc++", "plain.c"},
                             {"@words"},
                             {"plain.c", "-lstdc++"},
                             {"calls_new.o"},
                             {"-L", ".", "-lnew"},
                             {"plain.c", "-Wl,--whole-archive,libnew.a"}}) {
    CHECK_MESSAGE(needs_cxx_library(words), words.back());
  }
}

TEST_SUITE("cxx" * doctest::skip()) {
  TEST_CASE_FIXTURE(CxxOnEachCpu,
                    "C++ constructs each static object once, and destroys them in reverse") {
    for (const char* sync : {"tm", "stm"}) {
      cc({"--sync", sync, cxx_source("objects")});
      CHECK(passes({"a.out"}).printed == "+a+b+c+llll+nn-n-lx-c-b-a");
    }
  }

  TEST_CASE_FIXTURE(CxxOnEachCpu, "the C++ library prints what the host's does") {
    const Words words{"-std=c++20", "-pthread", cxx_source("standard_library")};
    succeeds(Words{"g++", "-o", "host"} + words);
    const Finished host = run_process({"./host"}, folder.path());
    REQUIRE(host.status == 0);
    cc(words + Words{"-O2", "-c"});
    for (const char* sync : {"tm", "elide"}) {
      cc({"--sync", sync, "standard_library.o"});
      for (const std::string& mode : modes)
        CHECK(passes({"a.out", "--set", mode}).printed == host.out);
    }
  }

  TEST_CASE_FIXTURE(CxxOnEachCpu, "C++ works in transactions, and an abort rolls it back") {
    for (const std::string sync : {"tm", "lock"}) {
      INFO(sync);
      cc({"-std=c++20", "-O2", "-fgnu-tm", "--sync", sync, cxx_source("transactional")});
      const ProgramRun containers = passes({"a.out", "--", "containers"});
      CHECK(containers.printed == "20 8 40 -39");
      CHECK((containers.result["aborts"] >= 14) == (sync == "tm"));
      CHECK(passes({"a.out", "--", "allocation"}).printed == "7 9");
      CHECK(passes({"a.out", "--", "exceptions"}).printed == "4 4");
      CHECK(passes({"a.out", "--", "gnu_tm"}).printed == "17 4 out 0");

      const ProgramRun cancelled = run({"a.out", "--", "cancel_after_catch"});
      CHECK(cancelled.printed == (sync == "tm" ? "0" : ""));
      CHECK(has(cancelled.err, "cannot undo this exception") == (sync == "lock"));

      const ProgramRun uncaught = run({"a.out", "--cores", "1", "--", "uncaught"});
      CHECK(uncaught.status == 1);
      CHECK(uncaught.result["status"] == "wrong");
      CHECK(has(uncaught.err, "after throwing an instance of 'std::out_of_range'"));
      CHECK(has(uncaught.err, "what():  vector::_M_range_check"));
    }
  }

  TEST_CASE_FIXTURE(CxxOnEachCpu, "C and C++ build together, in one step or by make") {
    folder.write("count.c",
                 "#include <stdatomic.h>\n_Atomic int n;\nint count(void) { return ++n; }\n");
    folder.write("main.cpp", R"(#include <bits/stdc++.h>
extern "C" int count();
int main() { try { throw count(); } catch (int n) { std::cout << n; } })");
    folder.write("Makefile", "a.out: main.o count.o\n\t$(CXX) $^ -lstdc++ -pthread\n");
    const std::string compiler = atomesh_program() + " cc --cpu " + cpu;
    succeeds({"make", "CC=" + compiler, "CXX=" + compiler});
    CHECK(passes({"a.out"}).printed == "1");
    cc({"-O2", "-flto", "-c", "main.cpp"});
    for (const Words& words :
         {Words{"-O2", "-flto", "main.o", "count.c"},
          {"-std=gnu++98", "-Wno-error", "count.c", "-x", "c++", "main.cpp"}}) {
      cc(words);
      CHECK(passes({"a.out"}).printed == "1");
    }
  }
}

}  // namespace
}  // namespace atomesh::test
