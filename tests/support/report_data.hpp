// Reads the data of an HTML report without a browser.
#pragma once

#include <filesystem>
#include <string>

namespace atomesh::test {

/// The JSON text that the report's page decodes.
std::string report_data(const std::filesystem::path& report);

}  // namespace atomesh::test
