#include "sim/model/engine/host.hpp"

#include <climits>
#include <string>

#include <boost/algorithm/string/trim.hpp>

#include "tb/wrong.hpp"

namespace atomesh::sim {
namespace {

thread_local ModelHost* current_host = nullptr;

constexpr abi::Host kHostCalls{
    .fail = [](const char* message) { throw tb::Wrong(boost::trim_copy(std::string(message))); },
    .read = [](bool directory, unsigned bank,
               std::uint64_t index) { return current_host->words(directory, bank).read(index); },
    .write = [](bool directory, unsigned bank, std::uint64_t index,
                std::uint32_t word) { current_host->words(directory, bank).write(index, word); },
    .clear_directory = [](unsigned bank) { current_host->words(true, bank) = {}; },
};

/// The run-time library takes a seed of 0 to mean a state of zeros.
int seed_of_state(const StartOptions& options) {
  return options.random_state ? static_cast<int>(options.seed % (INT_MAX - 1)) + 1 : 0;
}

}  // namespace

ModelHost::ModelHost(const abi::Runtime& runtime, unsigned banks, const StartOptions& options)
    : context_(runtime.create_context(&kHostCalls, seed_of_state(options)),
               runtime.destroy_context),
      stores_(2 * std::size_t{banks}) {}

void ModelHost::make_current() { current_host = this; }

}  // namespace atomesh::sim
