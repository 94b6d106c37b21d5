find_package(doctest REQUIRED)
find_package(rapidcheck REQUIRED)

atomesh_library(tests/support USES atomesh_tb doctest::doctest)
target_compile_options(atomesh_tests_support PRIVATE -O0)
target_compile_definitions(atomesh_tests_support PRIVATE ATOMESH_PROGRAM="${PROJECT_BINARY_DIR}/atomesh")
atomesh_test(gen/config USES atomesh_gen)
atomesh_test(gen/table USES atomesh_gen)
atomesh_test(gen/emit USES atomesh_gen)
atomesh_test(gen/output USES atomesh_gen)
atomesh_test(tb/check USES atomesh_tb)
atomesh_test(tb/history USES atomesh_tb)
atomesh_test(tb/driver USES atomesh_sim_stream)
atomesh_test(sim/stream USES atomesh_sim_stream)
atomesh_test(sim/scenarios USES atomesh_sim_scenarios atomesh_sim_stream)
atomesh_test(sim/workloads USES atomesh_sim_workloads)
atomesh_test(cli PROGRAM USES atomesh_gen)
atomesh_test(sim/run USES atomesh_sim_run)
atomesh_test(sim/model USES atomesh_sim_run)
atomesh_test(sim/progress PROGRAM USES atomesh_sim_progress)
atomesh_test(sim/traffic USES atomesh_sim_traffic)
atomesh_test(properties USES atomesh_sim_model atomesh_sim_stream rapidcheck)
atomesh_library(tests/rig USES atomesh_sim_run atomesh_tests_support)
target_compile_options(atomesh_tests_rig PRIVATE -O0)
atomesh_test(rtl PROGRAM USES Boost::headers nlohmann_json::nlohmann_json)
atomesh_test(system PROGRAM USES atomesh_tests_rig atomesh_sim_batch)
atomesh_test(mutants USES atomesh_tests_rig)
set_target_properties(test_mutants PROPERTIES ENABLE_EXPORTS ON)
atomesh_test(policies USES atomesh_tests_rig)
set_target_properties(test_policies PROPERTIES ENABLE_EXPORTS ON)
atomesh_test(sim/proof USES atomesh_sim_proof atomesh_tests_rig)

add_test(NAME picorv32 COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/examples/picorv32 -O2)
set_tests_properties(picorv32 PROPERTIES ENVIRONMENT ATOMESH_BUILD_DIR=${PROJECT_BINARY_DIR})

foreach(module devices dram)
  add_test(NAME cocotb_${module}
           COMMAND ${PROJECT_BINARY_DIR}/venv/bin/python -B ${CMAKE_CURRENT_SOURCE_DIR}/cocotb/run.py
                   $<TARGET_FILE:atomesh> ${module})
endforeach()

add_test(NAME report
         COMMAND ${PROJECT_BINARY_DIR}/venv/bin/python -B -m pytest ${CMAKE_CURRENT_SOURCE_DIR}/report)
set_tests_properties(report PROPERTIES ENVIRONMENT ATOMESH=$<TARGET_FILE:atomesh>)

# The longest start first, so that no processor is left idle at the end.
set_tests_properties(test_rtl test_system PROPERTIES COST 2)
set_tests_properties(test_cli test_mutants test_policies test_sim_model test_sim_proof PROPERTIES COST 1)
