atomesh_library(analysis USES atomesh_sim_run)
atomesh_embed(atomesh_analysis atomesh::analysis::page_files ${CMAKE_CURRENT_SOURCE_DIR}/report/page/*)
