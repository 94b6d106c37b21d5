// What is written about a system reads back as that system.
#include "gen/config/describe.hpp"

#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include "tests/gen/config/refusal.hpp"

namespace atomesh::test {
namespace {

/// Differs from the defaults in every key that has a choice.
gen::System unusual_system() {
  return with_flags({{"tm", "off"},
                     {"backoff", "off"},
                     {"backoff-base", "4"},
                     {"backoff-max", "128"},
                     {"cores", "7"},
                     {"banks", "3"},
                     {"mesh", "1x9"},
                     {"hop-cycles", "5"},
                     {"fifo-depth", "6"},
                     {"cache-size", "512"},
                     {"ways", "2"},
                     {"line-words", "16"},
                     {"write-buffer", "0"},
                     {"memory-size", "1536K"},
                     {"memory-latency", "11"},
                     {"log-size", "1028"},
                     {"log-buffer", "64"},
                     {"prefix", "Tm_2"}});
}

TEST_CASE("a file's name is escaped in TOML") {
  const std::string toml = gen::to_toml({.memory_init = {R"(a\b "c")", "data"}});
  CHECK(toml.find(R"(memory-init = "a\\b \"c\"")") != std::string::npos);
}

TEST_CASE("each key sets its own member") {
  CHECK(unusual_system() == gen::System{.tm = false,
                                        .promise_cycles = 1518,
                                        .backoff = false,
                                        .backoff_base = 4,
                                        .backoff_max = 128,
                                        .serial_after = 13,
                                        .cores = 7,
                                        .banks = 3,
                                        .code_size = {192 << 10},
                                        .data_size = {192 << 10},
                                        .stack_size = {16 << 10},
                                        .mesh = {1, 9},
                                        .hop_cycles = 5,
                                        .fifo_depth = 6,
                                        .cache_size = {512},
                                        .ways = 2,
                                        .line_words = 16,
                                        .write_buffer = 0,
                                        .memory_size = {1536 << 10},
                                        .memory_latency = 11,
                                        .log_size = {1028},
                                        .log_buffer = 64,
                                        .prefix = "Tm_2"});
}

TEST_CASE("TOML reads back as the same system") {
  CHECK(gen::system_from_toml(gen::to_toml(unusual_system())) == unusual_system());
  CHECK(gen::system_from_toml(gen::to_toml({})) == gen::System{});
}

TEST_CASE("JSON has typed values under the flags' names, which read back too") {
  const nlohmann::ordered_json json = gen::to_json(unusual_system());
  CHECK(json.at("tm") == false);
  CHECK(json.at("cores") == 7);
  CHECK(json.at("mesh") == "1x9");
  CHECK(json.at("memory-size") == 1572864);

  std::string toml;
  for (const auto& item : json.items()) toml += item.key() + " = " + item.value().dump() + "\n";
  CHECK(gen::system_from_toml(toml) == unusual_system());
}

}  // namespace
}  // namespace atomesh::test
