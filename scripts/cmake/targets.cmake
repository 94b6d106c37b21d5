# atomesh_sources(TARGET DIR)
#
# Adds every .cpp file under DIR, a path from the project's root, to TARGET. TARGET and its users
# see DIR's headers through a folder that links to DIR alone.
function(atomesh_sources target dir)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${dir}/*.cpp)
  target_sources(${target} PRIVATE ${sources})

  set(view ${PROJECT_BINARY_DIR}/include/${target})
  cmake_path(GET dir PARENT_PATH parent)
  file(MAKE_DIRECTORY ${view}/${parent})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${dir} ${view}/${dir} SYMBOLIC)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${view}>)
endfunction()

# atomesh_library(DIR [USES targets...])
#
# Makes DIR into the library atomesh_<DIR with underscores>. A library can include only its own
# headers and those of what it USES, so an include that goes against the layering does not compile.
function(atomesh_library dir)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" USES)
  string(REPLACE "/" "_" name "atomesh_${dir}")
  add_library(${name} STATIC)
  atomesh_sources(${name} ${dir})
  target_link_libraries(${name} PUBLIC fmt::fmt ${arg_USES})
endfunction()

# atomesh_embed(TARGET FUNCTION patterns... [BASE folder])
#
# Compiles the text files that match into TARGET, so that the program needs no files beside it.
# Defines `const std::map<std::string_view, std::string_view>& FUNCTION()`, from file name to text;
# FUNCTION is qualified with its namespace. With BASE, a name is the path from that folder.
function(atomesh_embed target function)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" BASE "")
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${arg_UNPARSED_ARGUMENTS})
  string(MAKE_C_IDENTIFIER ${function} stem)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/embedded/${stem}.cpp)
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/embed.cmake)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=${output} -DFUNCTION=${function} "-DFILES=${files}"
            -DBASE=${arg_BASE} -P ${script}
    DEPENDS ${files} ${script}
    VERBATIM)
  target_sources(${target} PRIVATE ${output})
  set_source_files_properties(${output} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

# atomesh_test(DIR [PROGRAM] [USES targets...])
#
# Makes tests/DIR into the doctest program test_<DIR with underscores>. PROGRAM says that it runs
# the atomesh program. ATOMESH_SOURCE_DIR names the project's root, for tests that read its files.
function(atomesh_test dir)
  cmake_parse_arguments(PARSE_ARGV 1 arg PROGRAM "" USES)
  string(REPLACE "/" "_" name "test_${dir}")
  add_executable(${name})
  atomesh_sources(${name} tests/${dir})
  target_compile_options(${name} PRIVATE -O0)
  target_compile_definitions(${name} PRIVATE ATOMESH_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name} PRIVATE atomesh_tests_support ${arg_USES})
  if(arg_PROGRAM)
    add_dependencies(${name} atomesh)
  endif()
  add_test(NAME ${name} COMMAND ${name})
endfunction()
