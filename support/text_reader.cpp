#include "support/text_reader.hpp"

#include <algorithm>
#include <array>
#include <istream>
#include <stdexcept>
#include <utility>

#include <unicode/ucnv.h>

namespace atomesh::support {

TextReader::TextReader(std::istream& in)
    : in_(in), decoder_(nullptr, &ucnv_close), encoder_(nullptr, &ucnv_close) {}

bool TextReader::append_line(std::string& text, std::size_t most_bytes) {
  const auto ends_line = [](char c) { return c == '\n' || c == '\r'; };
  bool has_line = false;
  while (text.size() <= most_bytes && (position_ < chunk_.size() || decode_chunk())) {
    std::string_view rest = std::string_view(chunk_).substr(position_);
    if (std::exchange(after_cr_, false) && rest.starts_with('\n')) {
      ++position_;
      continue;
    }
    has_line = true;
    const std::string_view part(rest.begin(), std::find_if(rest.begin(), rest.end(), ends_line));
    text += part;
    position_ += part.size();
    if (position_ < chunk_.size()) {
      after_cr_ = chunk_[position_++] == '\r';
      break;
    }
  }
  return has_line;
}

bool TextReader::decode_chunk() {
  constexpr int kChunkBytes = 1 << 16;
  std::string bytes(kChunkBytes, '\0');
  const auto count = static_cast<int>(in_.read(bytes.data(), kChunkBytes).gcount());

  UErrorCode error = U_ZERO_ERROR;
  int mark_bytes = 0;
  if (!decoder_) {
    const char* encoding = ucnv_detectUnicodeSignature(bytes.data(), count, &mark_bytes, &error);
    decoder_.reset(ucnv_open(encoding ? encoding : "UTF-8", &error));
    encoder_.reset(ucnv_open("UTF-8", &error));
  }
  // The decoder keeps a character that is split between two chunks. An invalid byte grows to three.
  chunk_.resize(4 * kChunkBytes);
  char* end = chunk_.data();
  const char* source = bytes.data() + mark_bytes;
  std::array<char16_t, 1024> pivot;
  char16_t* pivot_read = pivot.data();
  char16_t* pivot_written = pivot.data();
  ucnv_convertEx(encoder_.get(), decoder_.get(), &end, end + chunk_.size(), &source,
                 bytes.data() + count, pivot.data(), &pivot_read, &pivot_written,
                 pivot.data() + pivot.size(), /*reset=*/0, static_cast<UBool>(in_.eof()), &error);
  if (U_FAILURE(error) != 0) throw std::runtime_error(u_errorName(error));
  chunk_.resize(static_cast<std::size_t>(end - chunk_.data()));
  position_ = 0;
  return !chunk_.empty();
}

}  // namespace atomesh::support
