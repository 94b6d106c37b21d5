add_executable(atomesh)
atomesh_sources(atomesh cli)
set_target_properties(atomesh PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

get_directory_property(flows DIRECTORY ${PROJECT_SOURCE_DIR}/flows BUILDSYSTEM_TARGETS)
target_link_libraries(atomesh PRIVATE ${flows} CLI11::CLI11)

# CLI11 is slow to compile, and far slower to optimize; it runs once, for a millisecond.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_UNITY_BUILD_INCLUSION ON)
