cmake_minimum_required(VERSION 3.25)
project(atomesh VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Generator and simulator of hardware transactional memory")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

option(ATOMESH_TESTS "Build the tests" ON)
option(ATOMESH_WERROR "Treat warnings as errors" OFF)

# The scripts set CMAKE_UNITY_BUILD, so that the libraries' headers are read once for each target.
# GCC then takes every source for a header, and would warn of its anonymous namespace.
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-missing-field-initializers
                    $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>
                    $<$<BOOL:${ATOMESH_WERROR}>:-Werror>)

find_program(CCACHE ccache)
if(CCACHE)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()

find_package(Boost REQUIRED)
find_package(cereal REQUIRED)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(GLIB REQUIRED IMPORTED_TARGET glib-2.0)
find_library(LIBCSV csv REQUIRED)
find_library(LIBDW dw REQUIRED)
find_library(LIBELF elf REQUIRED)
find_library(XXHASH xxhash REQUIRED)

include(scripts/cmake/targets.cmake)

add_subdirectory(support)
add_subdirectory(gen)
add_subdirectory(tb)
add_subdirectory(sw)
add_subdirectory(sim)
add_subdirectory(analysis)
add_subdirectory(flows)
add_subdirectory(cli)

# A run spends its time elsewhere, and these compile much sooner with less optimization.
get_directory_property(flows DIRECTORY flows BUILDSYSTEM_TARGETS)
foreach(target atomesh atomesh_gen ${flows})
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()

include(scripts/cmake/install.cmake)

if(ATOMESH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
