# What find_package(Atomesh) gives: the program, as Atomesh::atomesh, and this function.
#
#   atomesh_generate(NAME [PRESET name] [CONFIG file] [OPTIONS flag...] [OUTPUT_DIR folder])
#
# Writes a design into OUTPUT_DIR, or else into NAME in the current build folder, and sets:
#
#   NAME_DIR           that folder
#   NAME_SOURCES       the synthesizable Verilog
#   NAME_INCLUDE_DIR   where its headers are
#   NAME_TOP           the top module
#
# Which files a design has depends on its system, so it is written while CMake configures. A build
# configures again once the program, CONFIG, or a file that it names has changed. A file
# that stays the same keeps its time stamp. Paths start at the current source folder.
if(CMAKE_VERSION VERSION_LESS 3.20)
  set(Atomesh_FOUND FALSE)
  set(Atomesh_NOT_FOUND_MESSAGE "Atomesh needs CMake 3.20 or later")
  return()
endif()
cmake_policy(VERSION 3.20...3.25)
include(${CMAKE_CURRENT_LIST_DIR}/AtomeshTargets.cmake)

function(atomesh_generate name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "PRESET;CONFIG;OUTPUT_DIR" OPTIONS)
  if(DEFINED arg_UNPARSED_ARGUMENTS OR DEFINED arg_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "atomesh_generate(${name}): cannot use ${arg_UNPARSED_ARGUMENTS}"
                        "${arg_KEYWORDS_MISSING_VALUES}; allowed: PRESET, CONFIG, OPTIONS and "
                        "OUTPUT_DIR, each with a value")
  endif()
  set(folder ${name})
  if(DEFINED arg_OUTPUT_DIR)
    set(folder ${arg_OUTPUT_DIR})
  endif()
  cmake_path(ABSOLUTE_PATH folder BASE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR} NORMALIZE)
  if(DEFINED arg_PRESET)
    list(APPEND arg_OPTIONS --preset ${arg_PRESET})
  endif()
  if(DEFINED arg_CONFIG)
    list(APPEND arg_OPTIONS --config ${arg_CONFIG})
  endif()

  get_target_property(program Atomesh::atomesh LOCATION)
  execute_process(COMMAND ${program} gen ${arg_OPTIONS} --output ${folder} --print-inputs
                  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
                  RESULT_VARIABLE status OUTPUT_VARIABLE inputs ERROR_VARIABLE error)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "atomesh_generate(${name}): ${error}")
  endif()
  string(REGEX MATCHALL "[^\n]+" inputs "${inputs}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${program} ${inputs}
                                                                 ${folder}/manifest.json)

  file(STRINGS ${folder}/files.f sources)
  list(TRANSFORM sources PREPEND ${folder}/)
  file(READ ${folder}/manifest.json manifest)
  string(JSON prefix GET "${manifest}" system prefix)
  set(${name}_DIR ${folder} PARENT_SCOPE)
  set(${name}_SOURCES ${sources} PARENT_SCOPE)
  set(${name}_INCLUDE_DIR ${folder}/rtl PARENT_SCOPE)
  set(${name}_TOP ${prefix}_top PARENT_SCOPE)
endfunction()
