atomesh_library(support USES ${XXHASH})
