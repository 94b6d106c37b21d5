// Which source wins, and what follows from the keys that the user set.
#include <doctest/doctest.h>

#include "gen/config/catalog.hpp"
#include "gen/config/presets.hpp"
#include "tests/gen/config/refusal.hpp"
#include "tests/support/temp_folder.hpp"

namespace atomesh::test {
namespace {

using gen::MeshShape;
using gen::resolve;
using gen::System;

TEST_CASE("no settings, and the small preset, give the defaults") {
  CHECK(resolve({}) == System{});
  CHECK(resolve({.preset = "small"}) == System{});
}

TEST_CASE("flags win over the file, the file over the preset, and the preset over the base") {
  TempFolder folder;
  gen::Settings settings{.base = {"scenario", "cores = 2\nways = 2"}};
  CHECK(resolve(settings).cores == 2);
  settings.preset = "paper";
  CHECK(resolve(settings).cores == 16);
  settings.file = folder.write("a.toml", "cores = 5");
  CHECK(resolve(settings).cores == 5);
  settings.flags = {{"cores", "7"}};
  CHECK(resolve(settings).cores == 7);
  CHECK(resolve(settings).ways == 2);
}

TEST_CASE("the number of banks follows the number of cores") {
  CHECK(with_flags({{"cores", "9"}}).banks == 9);
  CHECK(with_flags({{"cores", "9"}, {"banks", "2"}}).banks == 2);
  CHECK(resolve({.base = {"scenario", "banks = 1"}, .flags = {{"cores", "9"}}}).banks == 1);
  CHECK(resolve({.preset = "paper"}).banks == 19);
  CHECK(resolve({.preset = "paper", .flags = {{"cores", "32"}}}).banks == 35);
  CHECK(resolve({.preset = "paper", .flags = {{"banks", "1"}}}).banks == 1);
}

TEST_CASE("the default mesh is nearly square, with no empty row") {
  CHECK(with_flags({{"cores", "1"}}).mesh == MeshShape{1, 1});
  CHECK(with_flags({{"cores", "2"}}).mesh == MeshShape{2, 1});
  CHECK(with_flags({{"cores", "7"}, {"banks", "3"}}).mesh == MeshShape{3, 3});
  CHECK(resolve({.preset = "paper"}).mesh == MeshShape{5, 4});
  CHECK(with_flags({{"cores", "1024"}}).mesh == MeshShape{32, 32});
  CHECK(with_flags({{"banks", "4096"}}).mesh == MeshShape{64, 64});
  CHECK(with_flags({{"mesh", "8x1"}}).mesh == MeshShape{8, 1});
}

TEST_CASE("tiny keeps four lines and the smallest log buffer at every line size") {
  for (const unsigned words : {1U, 2U, 4U, 8U, 16U}) {
    const System tiny =
        resolve({.preset = "tiny", .flags = {{"line-words", std::to_string(words)}}});
    CHECK(tiny.cache_size.count == 16 * words);
    CHECK(tiny.log_buffer == std::max(4U, 2 * words));
    CHECK(tiny.cores == 3);
    CHECK(tiny.banks == 2);
    CHECK(tiny.fifo_depth == 2);
  }
}

TEST_CASE("every preset takes any legal value of one key") {
  const std::vector<Flags> changes{
      {{"cores", "1"}},        {{"cores", "1024"}},           {{"banks", "1"}},
      {{"banks", "4096"}},     {{"line-words", "1"}},         {{"line-words", "16"}},
      {{"ways", "4"}},         {{"backoff-base", "1048576"}}, {{"backoff-max", "2"}},
      {{"memory-size", "32"}}, {{"log-size", "36"}},          {{"tm", "off"}}};
  for (const gen::Named& preset : gen::presets()) {
    for (const Flags& flags : changes) {
      CHECK(refusal({.preset = preset.name, .flags = flags}) == "accepted");
    }
  }
}

TEST_CASE("a scenario's settings adapt to the user's flags") {
  const gen::Toml base{"scenario",
                       "cores = 2\nmesh = '2x1'\ncache-size = 64\nmemory-size = 96\n"
                       "log-size = 36\nlog-buffer = 16"};
  CHECK(resolve({.base = base}).cache_size.count == 64);

  const System system =
      resolve({.base = base, .flags = {{"cores", "4"}, {"line-words", "16"}, {"ways", "4"}}});
  CHECK(system.mesh == MeshShape{2, 2});
  CHECK(system.cache_size.count == 256);
  CHECK(system.memory_size.count == 128);
  CHECK(system.log_size.count == 68);
  CHECK(system.log_buffer == 32);
}

TEST_CASE("setting one backoff bound adjusts the other") {
  CHECK(with_flags({{"backoff-max", "8"}}).backoff_base == 8);
  CHECK(with_flags({{"backoff-base", "131072"}}).backoff_max == 131072);
}

}  // namespace
}  // namespace atomesh::test
