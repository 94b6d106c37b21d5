#include "support/deflate_base64.hpp"

#include <glib.h>

#include "support/deflate.hpp"

namespace atomesh::support {

std::string deflate_base64(std::string_view bytes) {
  const std::string packed = deflated(bytes);
  g_autofree char* text =
      g_base64_encode(reinterpret_cast<const guchar*>(packed.data()), packed.size());
  return text;
}

}  // namespace atomesh::support
