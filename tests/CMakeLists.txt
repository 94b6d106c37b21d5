find_package(doctest REQUIRED)

atomesh_library(tests/support USES atomesh_tb doctest::doctest)
target_compile_options(atomesh_tests_support PRIVATE -O0)
target_compile_definitions(atomesh_tests_support PRIVATE ATOMESH_PROGRAM="${PROJECT_BINARY_DIR}/atomesh")
atomesh_test(gen/config USES atomesh_gen)
atomesh_test(gen/output USES atomesh_gen)
