atomesh_library(support)
