atomesh_library(sim/stream USES atomesh_tb Boost::headers)
atomesh_library(sim/scenarios)
atomesh_embed(atomesh_sim_scenarios atomesh::sim::scenario_files ${CMAKE_CURRENT_SOURCE_DIR}/scenarios/*.stream)
atomesh_library(sim/workloads USES atomesh_tb)
