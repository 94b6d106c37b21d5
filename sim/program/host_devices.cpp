#include "sim/program/host_devices.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "sim/program/address_space.hpp"
#include "sw/runtime/include/atomesh/machine.h"

namespace atomesh::sim {
namespace {

constexpr Word kHertz = 100'000'000;
constexpr std::size_t kLongestText = 1 << 16;

std::string first_path(const std::string& text) { return text.substr(0, text.find('\0')); }

}  // namespace

std::optional<Word> HostDevices::serve(const Command& command) {
  if (console_.log == nullptr) return perform(command);
  return console_.log->serve(command, std::bind_front(&HostDevices::perform, this));
}

std::optional<Word> HostDevices::perform(const Command& command) {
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
    case ATOMESH_HOST_TEXT_WORD:
      for (int shift = 24; shift >= 0 && state.text.size() < kLongestText; shift -= 8)
        state.text += static_cast<char>(value >> shift);
      return true;
    case ATOMESH_HOST_FILE: state.file = value; return true;
    case ATOMESH_HOST_ARGUMENT: state.argument = value; return true;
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
  const Address offset = command.address - kDevices;
  const HostFiles::Descriptor* const file = files_.find(state.file);
  switch (offset) {
    case ATOMESH_TERMINAL_INPUT: return static_cast<Word>(console_.read ? console_.read() : -1);
    case ATOMESH_TIMER_LOW:
      // Fast-forwarded cores run in time slices, so one core's cycle may be behind another's.
      latest_ = std::max(latest_, epoch_ + command.cycle);
      state.upper_time = static_cast<Word>(latest_ >> 32);
      return static_cast<Word>(latest_);
    case ATOMESH_TIMER_HIGH: return state.upper_time;
    case ATOMESH_TIMER_HERTZ: return kHertz;
    case ATOMESH_HOST_FILE: return file != nullptr ? file->mode : 0;
    case ATOMESH_HOST_OPEN:
    case ATOMESH_HOST_OPEN_AS:
    case ATOMESH_HOST_REMOVE:
    case ATOMESH_HOST_RENAME: return call(state, offset);
    case ATOMESH_HOST_WRITE:
    case ATOMESH_HOST_RESIZE:
      return file != nullptr ? std::optional(call(state, offset)) : std::nullopt;
    default: return std::nullopt;
  }
}

std::optional<Word> HostDevices::access_file(const PerCore& state, const Command& command) {
  HostFiles::Descriptor* const file = files_.find(state.file);
  if (file == nullptr) return std::nullopt;
  const Address offset = command.address - kDevices;
  if (command.writes) {
    if (offset == ATOMESH_HOST_POSITION) return file->position = command.word;
    if (offset != ATOMESH_HOST_CLOSE) return std::nullopt;
    files_.close(state.file);
    return 0;
  }

  const std::string& bytes = files_.bytes(*file);
  const auto size = static_cast<Word>(bytes.size());
  if (offset == ATOMESH_HOST_SIZE) return size;
  if (offset == ATOMESH_HOST_POSITION) return file->position;
  const unsigned count = offset == ATOMESH_HOST_WORD ? 4 : 1;
  if (offset == ATOMESH_HOST_CLOSE || size - std::min(size, file->position) < count) {
    return std::nullopt;
  }
  Word word = 0;
  for (unsigned byte = 0; byte < count; ++byte) {
    word = word << 8 | static_cast<unsigned char>(bytes[file->position++]);
  }
  return word;
}

/// One of the registers whose read is a call on the files. It uses up the core's text.
Word HostDevices::call(PerCore& state, Address offset) try {
  const std::string text = std::exchange(state.text, {});
  const std::string path = first_path(text);
  HostFiles::Descriptor* const descriptor = files_.find(state.file);
  switch (offset) {
    case ATOMESH_HOST_OPEN: return files_.open(path, ATOMESH_OPEN_READ);
    case ATOMESH_HOST_OPEN_AS: return files_.open(path, state.argument);
    case ATOMESH_HOST_REMOVE: files_.remove(path); break;
    case ATOMESH_HOST_RENAME:
      files_.rename(path, first_path(text.substr(std::min(path.size() + 1, text.size()))));
      break;
    case ATOMESH_HOST_WRITE: files_.write(*descriptor, text); break;
    default: files_.resize(*descriptor, state.argument);
  }
  return 0;
} catch (const HostFiles::Error& error) {
  return -error.number;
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

}  // namespace atomesh::sim
