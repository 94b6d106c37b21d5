atomesh_library(flows/cc USES atomesh_sim_model atomesh_sw)
atomesh_library(flows/prove USES atomesh_sim_model)
atomesh_library(flows/board USES atomesh_sim_model atomesh_sim_program)
set(package ${PROJECT_SOURCE_DIR}/litex/atomesh_litex)
atomesh_embed(atomesh_flows_board atomesh::flows::board::litex_files ${package}/*.py ${package}/*.S
              ${package}/*.cc BASE ${PROJECT_SOURCE_DIR}/litex)
atomesh_library(flows/synth USES atomesh_flows_board)

atomesh_library(flows/run USES atomesh_analysis atomesh_flows_cc)
atomesh_library(flows/batch USES atomesh_flows_run)
atomesh_library(flows/explain USES atomesh_flows_batch)
atomesh_library(flows/progress USES atomesh_flows_batch)
atomesh_library(flows/mutate USES atomesh_flows_batch atomesh_flows_prove)
# A model with mutable tables calls back into the program.
target_link_options(atomesh_flows_mutate INTERFACE LINKER:--export-dynamic-symbol=atomesh_changed_row)
atomesh_library(flows/regress USES atomesh_flows_batch)
atomesh_embed(atomesh_flows_regress atomesh::flows::suite_files ${CMAKE_CURRENT_SOURCE_DIR}/regress/*.toml)
atomesh_library(flows/sweep USES atomesh_flows_batch)
atomesh_embed(atomesh_flows_sweep atomesh::flows::sweep::style_files ${CMAKE_CURRENT_SOURCE_DIR}/sweep/*.css)
