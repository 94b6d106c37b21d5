// The cache under several processes, with parts that take no compiler to build.
#include "sim/model/cache.hpp"

#include <chrono>
#include <csignal>
#include <fstream>
#include <thread>
#include <utility>

#include <doctest/doctest.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/tool_error.hpp"
#include "tests/support/temp_folder.hpp"

namespace atomesh::test {
namespace {

const std::string kKey(32, 'a');
const std::string kOtherKey(32, 'b');

/// A process that runs `body`, and is killed if it outlives this.
class Child {
 public:
  explicit Child(const std::function<void()>& body) : id_(fork()) {
    REQUIRE(id_ >= 0);
    if (id_ != 0) return;
    try {
      body();
    } catch (...) {
      _exit(1);
    }
    _exit(0);
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    if (id_ != 0) kill();
  }

  bool succeeds() {
    int status = 1;
    waitpid(std::exchange(id_, 0), &status, 0);
    return status == 0;
  }

  void kill() {
    ::kill(id_, SIGKILL);
    succeeds();
  }

 private:
  pid_t id_;
};

struct CacheFolder : TempFolder {
  void await(std::string_view file) const {
    for (int tries = 0; !has(file); ++tries) {
      if (tries > 10'000) throw std::runtime_error("waited in vain");
      std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
  }

  /// The part holds `text`. `midway` runs when half of it has been written.
  void fill(
      const std::string& key, const std::string& text, const std::function<void()>& midway = [] {},
      const std::function<void()>& waiting = [] {}) const {
    const auto build = [&](const std::filesystem::path& folder) {
      std::ofstream part(folder / "part");
      part << text.front() << std::flush;
      midway();
      part << text.substr(1);
    };
    cache.fill(key, "about " + text, build, waiting);
  }

  [[nodiscard]] std::string part(const std::string& key) const {
    std::string text;
    const bool present = cache.use(
        key, [&](const std::filesystem::path& folder) { text = read((folder / "part").native()); });
    return present ? text : "absent";
  }

  [[nodiscard]] auto entries() const {
    return std::distance(std::filesystem::directory_iterator(cache.path()), {});
  }

  /// Starts a build of kKey that stops half way until there is a file "go".
  Child slow_build() {
    return Child([&] {
      fill(kKey, "first", [&] {
        write("building", "");
        await("go");
      });
    });
  }

  sim::Cache cache{path() / "cache"};
};

TEST_CASE_FIXTURE(CacheFolder, "of processes that want one part, one builds it and the rest wait") {
  Child first = slow_build();
  await("building");
  const auto rival = [&](const std::string& name) {
    return Child([&] {
      fill(
          kKey, name, [&] { write("built twice", ""); }, [&] { write(name, ""); });
      if (part(kKey) != "first") throw std::runtime_error("not the first one's part");
    });
  };
  Child second = rival("second");
  Child third = rival("third");
  await("second");
  await("third");

  CHECK(part(kKey) == "absent");
  fill(kOtherKey, "other");
  CHECK(part(kOtherKey) == "other");

  write("go", "");
  CHECK(first.succeeds());
  CHECK(second.succeeds());
  CHECK(third.succeeds());
  CHECK_FALSE(has("built twice"));
}

TEST_CASE_FIXTURE(CacheFolder, "a process that waits for a killed build takes it over") {
  Child first = slow_build();
  await("building");
  Child second([&] {
    fill(
        kKey, "second", [] {}, [&] { write("waiting", ""); });
  });
  await("waiting");
  first.kill();
  CHECK(second.succeeds());
  CHECK(part(kKey) == "second");
  CHECK(entries() == 2);  // The part, and the file of locks.
}

TEST_CASE_FIXTURE(CacheFolder, "clear spares a build under way, and cleans up after a killed one") {
  fill(kOtherKey, "other");
  Child first = slow_build();
  await("building");
  REQUIRE(cache.list().size() == 1);
  CHECK(cache.list()[0].key == kOtherKey);
  CHECK(cache.list()[0].about == "about other");

  const sim::Cache::Cleared cleared = cache.clear();
  CHECK(cleared.parts == 1);
  CHECK(cleared.busy == 1);
  CHECK(entries() == 2);

  first.kill();
  CHECK(part(kKey) == "absent");
  CHECK(cache.clear().busy == 0);
  CHECK(entries() == 1);
}

TEST_CASE_FIXTURE(CacheFolder, "a part cannot be cleared while it is being loaded") {
  fill(kKey, "first");
  CHECK(cache.use(kKey, [&](const std::filesystem::path&) { CHECK(cache.clear().busy == 1); }));
  CHECK(part(kKey) == "first");
}

TEST_CASE_FIXTURE(CacheFolder, "a failed build keeps its logs until the next try") {
  CHECK_THROWS_AS(fill(kKey, "first", [] { throw support::ToolError("failed"); }),
                  support::ToolError);
  CHECK(part(kKey) == "absent");
  CHECK(entries() == 2);
  fill(kKey, "second");
  CHECK(part(kKey) == "second");
  CHECK(entries() == 2);
}

TEST_CASE_FIXTURE(CacheFolder, "a part that is damaged in any way is built again") {
  fill(kKey, "first");
  const std::string folder = "cache/" + kKey;
  SUBCASE("cut short") { write(folder + "/part", "fir"); }
  SUBCASE("with other bytes") { write(folder + "/part", "fIrst"); }
  SUBCASE("without a file") { remove(path() / folder / "part"); }
  SUBCASE("with a file too many") { write(folder + "/include/stray.h", ""); }
  SUBCASE("without its digest") { remove(path() / folder / "digest.txt"); }
  SUBCASE("replaced by another part") {
    fill(kOtherKey, "other");
    remove_all(path() / folder);
    rename(cache.path() / kOtherKey, path() / folder);
  }
  CHECK(part(kKey) == "absent");
  fill(kKey, "second");
  CHECK(part(kKey) == "second");
}

/// Has room for three parts, and is used only by processes of its own.
struct FullCache : CacheFolder {
  static constexpr std::size_t kPartBytes = 10'000;

  FullCache() {
    cache = sim::Cache(cache.path(), 3 * kPartBytes + kPartBytes / 2);
    int hours = 10;
    for (const char letter : {'a', 'b', 'c'}) {
      add(letter);
      last_write_time(cache.path() / key(letter),
                      std::filesystem::file_time_type::clock::now() - std::chrono::hours(--hours));
    }
  }

  static std::string key(char letter) { return std::string(32, letter); }

  void add(char letter) const {
    const auto build = [](const std::filesystem::path& folder) {
      create_directory(folder / "lib");
      std::ofstream(folder / "lib/part") << std::string(kPartBytes, 'x');
    };
    REQUIRE(Child([&] { cache.fill(key(letter), "", build, [] {}); }).succeeds());
  }

  void use(char letter) const {
    if (!cache.use(key(letter), [](const std::filesystem::path&) {})) _exit(1);
  }

  [[nodiscard]] std::string letters() const {
    std::string all;
    for (const sim::Cache::Part& each : cache.list()) all += each.key.front();
    return all;
  }
};

TEST_CASE_FIXTURE(FullCache, "a full cache drops the part that was used longest ago") {
  CHECK(Child([&] { use('a'); }).succeeds());
  add('d');
  CHECK(letters() == "acd");
  add('e');
  CHECK(letters() == "ade");
}

TEST_CASE_FIXTURE(FullCache, "a part is not evicted while a process that has used it lives") {
  Child user([&] {
    use('a');
    last_write_time(cache.path() / key('a'),
                    last_write_time(cache.path() / key('b')) - std::chrono::hours(1));
    write("used", "");
    await("go");
  });
  await("used");
  add('d');
  CHECK(letters() == "acd");
  user.kill();
  add('e');
  CHECK(letters() == "cde");
}

}  // namespace
}  // namespace atomesh::test
