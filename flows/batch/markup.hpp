// Escapes arbitrary bytes for XML, SVG and HTML.
#pragma once

#include <string>
#include <string_view>

namespace atomesh::flows {

/// For an attribute, or with `keep_lines` for an element. What XML forbids becomes U+FFFD.
std::string xml_escaped(std::string_view raw, bool keep_lines = false);

}  // namespace atomesh::flows
