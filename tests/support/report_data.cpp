#include "tests/support/report_data.hpp"

#include <stdexcept>

#include "tests/support/run_command.hpp"

namespace atomesh::test {

std::string report_data(const std::filesystem::path& report) {
  constexpr const char* kDecoder = R"py(
import base64, re, sys, zlib
data = re.search(rb'<script id="data"[^>]*>([^<]*)', open(sys.argv[1], "rb").read())[1]
sys.stdout.buffer.write(zlib.decompress(base64.b64decode(data)))
)py";
  const Finished decoded = run_process({"python3", "-c", kDecoder, report});
  if (decoded.status != 0) throw std::runtime_error(decoded.err);
  return decoded.out;
}

}  // namespace atomesh::test
