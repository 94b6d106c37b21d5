find_package(Threads REQUIRED)

atomesh_library(sim/model USES atomesh_gen atomesh_tb ${CMAKE_DL_LIBS} Threads::Threads)
atomesh_embed(atomesh_sim_model atomesh::sim::glue_files ${CMAKE_CURRENT_SOURCE_DIR}/model/glue/*)

atomesh_library(sim/streams USES atomesh_tb Boost::headers)
atomesh_library(sim/scenarios)
atomesh_embed(atomesh_sim_scenarios atomesh::sim::scenario_files
              ${CMAKE_CURRENT_SOURCE_DIR}/scenarios/*.stream)

atomesh_library(sim/workloads USES atomesh_tb)
target_compile_options(atomesh_sim_workloads PRIVATE -fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=)
atomesh_library(sim/traffic USES atomesh_sim_model atomesh_sim_workloads)

atomesh_library(sim/program USES atomesh_gen atomesh_sw atomesh_tb ${LIBDW})

atomesh_library(sim/riscv USES atomesh_sim_model atomesh_sim_program)
atomesh_embed(atomesh_sim_riscv atomesh::sim::riscv::probe_files ${CMAKE_CURRENT_SOURCE_DIR}/riscv/*.v)

atomesh_library(sim/sparc USES atomesh_sim_program cereal::cereal)
# The host's arithmetic stands in for the FPU's, so each operation must round by itself.
target_compile_options(atomesh_sim_sparc PRIVATE -ffp-contract=off -frounding-math)

atomesh_library(sim/run USES atomesh_sim_riscv atomesh_sim_scenarios atomesh_sim_sparc
                             atomesh_sim_streams atomesh_sim_traffic)
