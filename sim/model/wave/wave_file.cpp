#include "sim/model/wave/wave_file.hpp"

#include <fstream>
#include <stdexcept>
#include <utility>
#include <vector>

#include <fmt/core.h>

namespace atomesh::sim {
namespace {

[[noreturn]] void refuse_wave(const std::filesystem::path& path) {
  throw std::invalid_argument(
      fmt::format("--wave: cannot write in {}; is the disk full?", path.parent_path().string()));
}

/// As in IEEE 1364-2005, section 18.2.
class VcdFile final : public WaveFile {
 public:
  explicit VcdFile(const std::filesystem::path& path) : path_(path), file_(path) {
    text_ = "$timescale 1ns $end\n";
    flush();
  }
  VcdFile(const VcdFile&) = delete;
  VcdFile& operator=(const VcdFile&) = delete;
  ~VcdFile() override { file_ << text_; }

  void enter(const std::string& scope) override {
    text_ += fmt::format("$scope module {} $end\n", scope);
    ++depth_;
  }

  void leave() override {
    text_ += "$upscope $end\n";
    if (--depth_ == 0) text_ += "$enddefinitions $end\n";
  }

  Handle declare(const std::string& name, unsigned width, Handle alias) override {
    const Handle handle = alias != kNoHandle ? alias : add_code();
    text_ += fmt::format("$var wire {} {} {} $end\n", width, codes_[handle], name);
    return handle;
  }

  void advance_to(std::uint64_t ns) override {
    flush();
    text_ += fmt::format("#{}\n", ns);
  }

  void change(Handle signal, std::string_view bits) override {
    if (bits.size() > 1) text_ += 'b';
    text_ += bits;
    if (bits.size() > 1) text_ += ' ';
    text_ += codes_[signal];
    text_ += '\n';
  }

  void close() override {
    flush();
    if (!file_.flush()) refuse_wave(path_);
  }

 private:
  /// A signal's code is a number in base 94, with the printable characters as digits.
  Handle add_code() {
    constexpr unsigned kDigits = '~' - '!' + 1;
    const auto handle = static_cast<Handle>(codes_.size());
    std::string& code = codes_.emplace_back();
    for (Handle rest = handle; rest != 0; rest /= kDigits) {
      code += static_cast<char>('!' + rest % kDigits);
    }
    return handle;
  }

  void flush() {
    if (!(file_ << text_)) refuse_wave(path_);
    text_.clear();
  }

  std::filesystem::path path_;
  std::ofstream file_;
  std::string text_;
  std::vector<std::string> codes_{""};  ///< By handle.
  unsigned depth_ = 0;
};

class FstFile final : public WaveFile {
 public:
  FstFile(const std::filesystem::path& path, const abi::FstLibrary& library)
      : library_(library), file_(library.create(path.c_str()), library.finish) {
    if (!file_) refuse_wave(path);
  }

  void enter(const std::string& scope) override { library_.enter(file_.get(), scope.c_str()); }
  void leave() override { library_.leave(file_.get()); }

  Handle declare(const std::string& name, unsigned width, Handle alias) override {
    using Library = abi::FstLibrary;
    const std::string_view bare = std::string_view(name).substr(0, name.find(' '));
    const Library::Direction direction = bare.ends_with("_i")   ? Library::Input
                                         : bare.ends_with("_o") ? Library::Output
                                                                : Library::Internal;
    return library_.declare(file_.get(), name.c_str(), width, direction, alias);
  }

  void advance_to(std::uint64_t ns) override { library_.advance(file_.get(), ns); }

  void change(Handle signal, std::string_view bits) override {
    library_.change(file_.get(), signal, bits.data());  // NOLINT: it knows the signal's width.
  }

  void close() override { file_.reset(); }

 private:
  const abi::FstLibrary& library_;
  std::unique_ptr<void, void (*)(void*)> file_;
};

}  // namespace

std::unique_ptr<WaveFile> open_vcd(const std::filesystem::path& path) {
  return std::make_unique<VcdFile>(path);
}

std::unique_ptr<WaveFile> open_fst(const std::filesystem::path& path,
                                   const abi::FstLibrary& library) {
  return std::make_unique<FstFile>(path, library);
}

}  // namespace atomesh::sim
