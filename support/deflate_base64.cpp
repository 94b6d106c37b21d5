#include "support/deflate_base64.hpp"

#include <stdexcept>
#include <vector>

#include <glib.h>
#include <zlib.h>

namespace atomesh::support {

std::string deflate_base64(std::string_view bytes) {
  uLongf size = compressBound(bytes.size());
  std::vector<Bytef> deflated(size);
  const int status =
      compress(deflated.data(), &size, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
  if (status != Z_OK) throw std::runtime_error(zError(status));
  g_autofree char* text = g_base64_encode(deflated.data(), size);
  return text;
}

}  // namespace atomesh::support
