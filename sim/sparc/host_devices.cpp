#include "sim/sparc/host_devices.hpp"

#include <algorithm>
#include <bit>
#include <filesystem>
#include <utility>

#include "gen/config/domains.hpp"
#include "sim/sparc/isa/cpu.hpp"
#include "support/digest.hpp"
#include "support/read_file.hpp"
#include "sw/runtime/include/atomesh/machine.h"

namespace atomesh::sim::sparc {
namespace {

constexpr Word kHertz = 100'000'000;
constexpr std::size_t kLongestText = 1 << 16;

// newlib's values of errno.
constexpr Word kNoSuchFile = 2;
constexpr Word kNoAccess = 13;

std::optional<std::string> bytes_of(const std::string& path) try {
  return support::read_file(path, gen::kMostBytes);
} catch (const std::invalid_argument&) {
  return std::nullopt;
}

std::optional<std::string> digest_of(const std::optional<std::string>& bytes) {
  return bytes ? std::optional(support::digest(*bytes)) : std::nullopt;
}

}  // namespace

std::optional<std::string> digest_of_input(const std::string& path) {
  return digest_of(bytes_of(path));
}

std::optional<Word> HostDevices::serve(const Command& command) {
  PerCore& state = per_core_.at(command.core);
  const Address offset = command.address - kDevices;
  if (offset >= ATOMESH_HOST_SIZE && offset <= ATOMESH_HOST_CLOSE)
    return access_file(state, command);
  if (!command.writes) return read(state, command);
  return write(state, command) ? std::optional<Word>(0) : std::nullopt;
}

bool HostDevices::write(PerCore& state, const Command& command) {
  const Word value = (command.word & command.lanes) >> std::countr_zero(command.lanes);
  const Address offset = command.address - kDevices;
  switch (offset) {
    case ATOMESH_TERMINAL_OUTPUT:
    case ATOMESH_TERMINAL_ERROR: {
      std::string& text = state.unflushed.at(offset == ATOMESH_TERMINAL_ERROR ? 1 : 0);
      text += static_cast<char>(value);
      if (text.size() == kLongestText) flush(state);
      return true;
    }
    case ATOMESH_TERMINAL_FLUSH: flush(state); return true;
    case ATOMESH_HOST_TEXT:
      if (state.text.size() < kLongestText) state.text += static_cast<char>(value);
      return true;
    case ATOMESH_HOST_FILE: state.file = value; return true;
    case ATOMESH_HOST_EXIT:
      if (!has_stopped()) exit_status_ = static_cast<int>(value);
      return true;
    case ATOMESH_HOST_FAIL:
      if (!has_stopped()) failure_ = {command.core, value, state.text};
      return true;
    default: return false;
  }
}

std::optional<Word> HostDevices::read(PerCore& state, const Command& command) {
  switch (command.address - kDevices) {
    case ATOMESH_TERMINAL_INPUT: return static_cast<Word>(console_.read ? console_.read() : -1);
    case ATOMESH_TIMER_LOW:
      // Fast-forwarded cores run in time slices, so one core's cycle may be behind another's.
      latest_ = std::max(latest_, epoch_ + command.cycle);
      state.upper_time = static_cast<Word>(latest_ >> 32);
      return static_cast<Word>(latest_);
    case ATOMESH_TIMER_HIGH: return state.upper_time;
    case ATOMESH_TIMER_HERTZ: return kHertz;
    case ATOMESH_HOST_OPEN: return open(std::exchange(state.text, {}));
    case ATOMESH_HOST_FILE: return files_.contains(state.file) ? 1 : 0;
    default: return std::nullopt;
  }
}

std::optional<Word> HostDevices::access_file(const PerCore& state, const Command& command) {
  const auto found = files_.find(state.file);
  if (found == files_.end()) return std::nullopt;
  File& file = found->second;
  const Address offset = command.address - kDevices;
  if (command.writes) {
    if (offset == ATOMESH_HOST_POSITION) return file.position = command.word;
    if (offset != ATOMESH_HOST_CLOSE) return std::nullopt;
    files_.erase(found);
    return 0;
  }

  const auto size = static_cast<Word>(file.bytes.size());
  if (offset == ATOMESH_HOST_SIZE) return size;
  if (offset == ATOMESH_HOST_POSITION) return file.position;
  const unsigned count = offset == ATOMESH_HOST_WORD ? 4 : 1;
  if (offset == ATOMESH_HOST_CLOSE || size - std::min(size, file.position) < count) {
    return std::nullopt;
  }
  Word word = 0;
  for (unsigned byte = 0; byte < count; ++byte) {
    word = word << 8 | static_cast<unsigned char>(file.bytes[file.position++]);
  }
  return word;
}

Word HostDevices::open(const std::string& path) {
  if (console_.opening) console_.opening(path);
  std::optional<std::string> bytes = bytes_of(path);
  if (!inputs_.contains(path)) inputs_.emplace(path, digest_of(bytes));
  std::error_code error;
  if (!bytes) return std::filesystem::exists(path, error) ? -kNoAccess : -kNoSuchFile;
  Word number = 3;
  while (files_.contains(number)) ++number;
  files_.emplace(number, File{std::move(*bytes)});
  return number;
}

void HostDevices::flush(PerCore& state) const {
  for (const bool is_error : {false, true}) {
    const std::string text = std::exchange(state.unflushed.at(is_error ? 1 : 0), {});
    if (console_.print && !text.empty()) console_.print(text, is_error);
  }
}

void HostDevices::flush_all() {
  for (PerCore& state : per_core_) flush(state);
}

}  // namespace atomesh::sim::sparc
