# Writes OUTPUT, a C++ file whose FUNCTION returns the texts of FILES. See atomesh_embed().
string(REGEX MATCH "^(.*)::([^:]*)$" _ ${FUNCTION})
set(namespace ${CMAKE_MATCH_1})
set(function ${CMAKE_MATCH_2})

set(entries "")
foreach(file IN LISTS FILES)
  file(READ ${file} text)
  cmake_path(GET file FILENAME name)
  string(APPEND entries "{\"${name}\", R\"embedded(${text})embedded\"},\n")
endforeach()

file(WRITE ${OUTPUT} "#include <map>
#include <string_view>
namespace ${namespace} {
const std::map<std::string_view, std::string_view>& ${function}() {
static const std::map<std::string_view, std::string_view> files{
${entries}};
return files;
}
}
")
