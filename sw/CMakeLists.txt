# The C that runs on the target. The program carries it as text, and `atomesh cc` compiles it.
atomesh_library(sw)
atomesh_embed(atomesh_sw atomesh::sw::runtime_files ${CMAKE_CURRENT_SOURCE_DIR}/runtime/*
              BASE ${CMAKE_CURRENT_SOURCE_DIR}/runtime)
atomesh_embed(atomesh_sw atomesh::sw::program_files ${CMAKE_CURRENT_SOURCE_DIR}/programs/*)
