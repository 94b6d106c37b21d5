find_package(Threads REQUIRED)

atomesh_library(sim/stream USES atomesh_tb Boost::headers)
atomesh_library(sim/scenarios)
atomesh_embed(atomesh_sim_scenarios atomesh::sim::scenario_files ${CMAKE_CURRENT_SOURCE_DIR}/scenarios/*.stream)
atomesh_library(sim/workloads USES atomesh_tb)
atomesh_library(sim/model USES atomesh_gen atomesh_tb ${CMAKE_DL_LIBS} Threads::Threads)
atomesh_embed(atomesh_sim_model atomesh::sim::glue_files ${CMAKE_CURRENT_SOURCE_DIR}/model/glue/*)
atomesh_library(sim/run USES atomesh_sim_model atomesh_sim_scenarios atomesh_sim_stream atomesh_sim_workloads Boost::headers nlohmann_json::nlohmann_json)
