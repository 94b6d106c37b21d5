# atomesh_library(DIR [USES targets...])
#
# Makes every .cpp file under DIR, a path from the project's root, into the library
# atomesh_<DIR with underscores>. A library can include only its own headers and those of what it
# USES, so an include that goes against the layering does not compile.
function(atomesh_library dir)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" USES)
  string(REPLACE "/" "_" name "atomesh_${dir}")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${dir}/*.cpp)
  add_library(${name} STATIC ${sources})

  set(view ${PROJECT_BINARY_DIR}/include/${name})
  cmake_path(GET dir PARENT_PATH parent)
  file(MAKE_DIRECTORY ${view}/${parent})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${dir} ${view}/${dir} SYMBOLIC)
  target_include_directories(${name} PUBLIC ${view})
  target_link_libraries(${name} PUBLIC fmt::fmt ${arg_USES})
endfunction()

# atomesh_embed(TARGET FUNCTION patterns...)
#
# Compiles the text files that match into TARGET, so that the program needs no files beside it.
# Defines `const std::map<std::string_view, std::string_view>& FUNCTION()`, from file name to text;
# FUNCTION is qualified with its namespace.
function(atomesh_embed target function)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${ARGN})
  string(MAKE_C_IDENTIFIER ${function} stem)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${stem}.cpp)
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/embed.cmake)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=${output} -DFUNCTION=${function} "-DFILES=${files}" -P ${script}
    DEPENDS ${files} ${script}
    VERBATIM)
  target_sources(${target} PRIVATE ${output})
endfunction()

# atomesh_test(DIR [USES targets...])
#
# Makes every .cpp file under tests/DIR into the doctest program test_<DIR with underscores>.
function(atomesh_test dir)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" USES)
  string(REPLACE "/" "_" name "test_${dir}")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/${dir}/*.cpp)
  add_executable(${name} ${sources})
  target_compile_options(${name} PRIVATE -O0)
  target_link_libraries(${name} PRIVATE atomesh_tests_support ${arg_USES})
  add_test(NAME ${name} COMMAND ${name})
endfunction()
