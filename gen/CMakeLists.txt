atomesh_library(gen USES atomesh_support Boost::headers nlohmann_json::nlohmann_json
                         tomlplusplus::tomlplusplus ${LIBELF})
atomesh_embed(atomesh_gen atomesh::gen::rtl_templates ${PROJECT_SOURCE_DIR}/rtl_templates/atomesh_*
              ${PROJECT_SOURCE_DIR}/sw/runtime/include/atomesh_*.h)
atomesh_embed(atomesh_gen atomesh::gen::policy_templates ${PROJECT_SOURCE_DIR}/rtl_templates/policies/*.v)
atomesh_embed(atomesh_gen atomesh::gen::board_templates ${PROJECT_SOURCE_DIR}/rtl_templates/board/*
              ${PROJECT_SOURCE_DIR}/constraints/*)
atomesh_embed(atomesh_gen atomesh::gen::bench_templates ${PROJECT_SOURCE_DIR}/rtl_templates/bench/*.v
              ${PROJECT_SOURCE_DIR}/rtl_templates/bench/*.vh ${PROJECT_SOURCE_DIR}/rtl_templates/bench/*.py)
atomesh_embed(atomesh_gen atomesh::gen::cluster_templates ${PROJECT_SOURCE_DIR}/rtl_templates/cluster/*)
atomesh_embed(atomesh_gen atomesh::gen::protocol_files ${PROJECT_SOURCE_DIR}/protocols/*.protocol
              BASE ${PROJECT_SOURCE_DIR})
atomesh_embed(atomesh_gen atomesh::gen::murphi_parts ${CMAKE_CURRENT_SOURCE_DIR}/proof/murphi/*.m)
target_compile_definitions(atomesh_gen PUBLIC ATOMESH_VERSION="${PROJECT_VERSION}")
