atomesh_library(tb)
