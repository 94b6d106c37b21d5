// The devices of a program: a terminal, a timer, and the host's files. machine.h has their
// registers.
#pragma once

#include <array>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/sparc/isa/registers.hpp"
#include "tb/cpu_ports.hpp"

namespace atomesh::sim::sparc {

/// Each callback may be null. Output is then dropped, and input is empty.
struct Console {
  std::function<void(std::string_view text, bool is_error)> print;
  std::function<int()> read;  ///< A byte, or -1.
  /// Called with each path before it is opened. It may throw std::invalid_argument to end the run.
  std::function<void(const std::string& path)> opening;
};

/// The paths that a program has tried to open, each with its digest_of_input() at the first try.
using Inputs = std::map<std::string, std::optional<std::string>>;

/// The digest of what a program would read from this file. Empty if it could not open the file.
std::optional<std::string> digest_of_input(const std::string& path);

class HostDevices final : public tb::Devices {
 public:
  /// An error that the C runtime has reported about a call.
  struct Failure {
    tb::CoreId core = 0;
    Address caller = 0;
    std::string message;
  };

  HostDevices(unsigned cores, Console console) : console_(std::move(console)), per_core_(cores) {}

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
  [[nodiscard]] const Inputs& inputs() const { return inputs_; }

 private:
  struct File {
    std::string bytes;
    Word position = 0;
  };

  /// The device registers that each core has its own copy of.
  struct PerCore {
    std::array<std::string, 2> unflushed;  ///< Output, and errors.
    Word upper_time = 0;
    std::string text;
    Word file = 0;
  };

  bool write(PerCore& state, const Command& command);
  std::optional<Word> read(PerCore& state, const Command& command);
  std::optional<Word> access_file(const PerCore& state, const Command& command);
  Word open(const std::string& path);
  void flush(PerCore& state) const;

  Console console_;
  std::vector<PerCore> per_core_;
  std::map<Word, File> files_;
  Inputs inputs_;
  tb::Cycle epoch_ = 0;
  tb::Cycle latest_ = 0;
  std::optional<int> exit_status_;
  std::optional<Failure> failure_;
};

}  // namespace atomesh::sim::sparc
