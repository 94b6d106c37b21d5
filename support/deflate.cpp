#include "support/deflate.hpp"

#include <stdexcept>

#include <zlib.h>

namespace atomesh::support {

std::string deflated(std::string_view bytes, Effort effort) {
  uLongf size = compressBound(bytes.size());
  std::string result(size, '\0');
  const int status = compress2(reinterpret_cast<Bytef*>(result.data()), &size,
                               reinterpret_cast<const Bytef*>(bytes.data()), bytes.size(),
                               effort == Effort::Fast ? Z_BEST_SPEED : Z_DEFAULT_COMPRESSION);
  if (status != Z_OK) throw std::runtime_error(zError(status));
  return result.substr(0, size);
}

// The format does not give the size, so each attempt that lacks room is repeated with more.
std::string inflated(std::string_view bytes) {
  constexpr uLongf kUsualRatio = 6;
  for (uLongf size = kUsualRatio * (bytes.size() + 1);; size *= 2) {
    std::string room(size, '\0');
    const int status = uncompress(reinterpret_cast<Bytef*>(room.data()), &size,
                                  reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
    if (status == Z_OK) return room.substr(0, size);
    if (status != Z_BUF_ERROR) throw std::runtime_error(zError(status));
  }
}

}  // namespace atomesh::support
