# Writes OUTPUT, a C++ file whose FUNCTION returns the texts of FILES. See atomesh_embed().
string(REGEX MATCH "^(.*)::([^:]*)$" _ ${FUNCTION})
set(namespace ${CMAKE_MATCH_1})
set(function ${CMAKE_MATCH_2})

set(entries "")
foreach(file IN LISTS FILES)
  file(READ ${file} text)
  if(BASE)
    cmake_path(RELATIVE_PATH file BASE_DIRECTORY ${BASE} OUTPUT_VARIABLE name)
  else()
    cmake_path(GET file FILENAME name)
  endif()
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
