// Reads a stream of text line by line, as UTF-8.
#pragma once

#include <cstddef>
#include <iosfwd>
#include <memory>
#include <string>

struct UConverter;

namespace atomesh::support {

/// ICU decodes the bytes: as a byte order mark says, or else as UTF-8. Invalid bytes become U+FFFD.
/// Lines end in LF, CR LF or CR.
class TextReader {
 public:
  explicit TextReader(std::istream& in);

  /// Appends the next line to `text`, without its line end. Stops early once `text` is longer than
  /// `most_bytes`. Returns false at the end of the stream, and after a read error.
  bool append_line(std::string& text, std::size_t most_bytes);

 private:
  bool decode_chunk();

  std::istream& in_;
  std::unique_ptr<UConverter, void (*)(UConverter*)> decoder_;
  std::unique_ptr<UConverter, void (*)(UConverter*)> encoder_;
  std::string chunk_;
  std::size_t position_ = 0;  ///< In chunk_.
  bool after_cr_ = false;
};

}  // namespace atomesh::support
