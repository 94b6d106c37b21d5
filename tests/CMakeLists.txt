find_package(doctest REQUIRED)

atomesh_library(tests/support USES doctest::doctest)
target_compile_options(atomesh_tests_support PRIVATE -O0)
target_compile_definitions(atomesh_tests_support PRIVATE ATOMESH_PROGRAM="${PROJECT_BINARY_DIR}/atomesh")
