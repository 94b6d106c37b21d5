// The devices of a program: a terminal, a timer, and the host's files. machine.h has their
// registers.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/program/address_space.hpp"
#include "sim/program/device_log.hpp"
#include "sim/program/host_files.hpp"
#include "tb/cpu_ports.hpp"

namespace atomesh::sim {

/// Each callback may be null. Output is then dropped, and input is empty.
struct Console {
  std::function<void(std::string_view text, bool is_error)> print;
  std::function<int()> read;  ///< A byte, or -1.
  FileRules files;
  bool saves_files = false;  ///< Whether the program's changes to files reach the disk.
  DeviceLog* log = nullptr;
};

class HostDevices final : public tb::Devices {
 public:
  /// An error that the C runtime has reported about a call.
  struct Failure {
    tb::CoreId core = 0;
    Address caller = 0;
    std::string message;
  };

  HostDevices(unsigned cores, Console console)
      : console_(std::move(console)), per_core_(cores), files_(console_.files) {}

  std::optional<Word> serve(const Command& command) override;

  /// Each stage of a run counts its own cycles. The timer continues from where the last one
  /// stopped.
  void start_clock(tb::Cycle now) { epoch_ -= now; }
  void stop_clock(tb::Cycle now) { epoch_ += now; }

  /// Shows what the cores have written and not flushed.
  void flush_all();

  [[nodiscard]] bool has_stopped() const { return exit_status_ || failure_; }
  [[nodiscard]] const std::optional<int>& exit_status() const { return exit_status_; }
  [[nodiscard]] const std::optional<Failure>& failure() const { return failure_; }
  [[nodiscard]] const Inputs& inputs() const { return files_.state.inputs; }
  [[nodiscard]] const HostFiles& files() const { return files_; }
  HostFiles& files() { return files_; }

  /// For checkpoint.cpp: the state of a program that has not stopped, without its files.
  template <typename Archive>
  void serialize(Archive& archive) {
    for (PerCore& core : per_core_)
      archive(core.unflushed, core.upper_time, core.text, core.file, core.argument);
    archive(epoch_, latest_);
  }

 private:
  /// The device registers that each core has its own copy of.
  struct PerCore {
    std::array<std::string, 2> unflushed;  ///< Output, and errors.
    Word upper_time = 0;
    std::string text;
    Word file = 0;
    Word argument = 0;
  };

  std::optional<Word> perform(const Command& command);
  bool write(PerCore& state, const Command& command);
  std::optional<Word> read(PerCore& state, const Command& command);
  std::optional<Word> access_file(const PerCore& state, const Command& command);
  Word call(PerCore& state, Address offset);
  void flush(PerCore& state) const;

  Console console_;
  std::vector<PerCore> per_core_;
  HostFiles files_;
  tb::Cycle epoch_ = 0;
  tb::Cycle latest_ = 0;
  std::optional<int> exit_status_;
  std::optional<Failure> failure_;
};

}  // namespace atomesh::sim
