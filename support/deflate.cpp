#include "support/deflate.hpp"

#include <stdexcept>

#include <zlib.h>

namespace atomesh::support {
namespace {

/// Runs zlib's compress() or uncompress(), with more room each time that it lacks some.
std::string converted(decltype(&compress) convert, std::string_view bytes, uLongf room) {
  for (std::string result;; room *= 2) {
    result.resize(room);
    uLongf size = room;
    const int status = convert(reinterpret_cast<Bytef*>(result.data()), &size,
                               reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
    if (status == Z_OK) return result.substr(0, size);
    if (status != Z_BUF_ERROR) throw std::runtime_error(zError(status));
  }
}

}  // namespace

std::string deflated(std::string_view bytes) {
  return converted(compress, bytes, compressBound(bytes.size()));
}

std::string inflated(std::string_view bytes) {
  constexpr uLongf kUsualRatio = 16;
  return converted(uncompress, bytes, kUsualRatio * (bytes.size() + 1));
}

}  // namespace atomesh::support
