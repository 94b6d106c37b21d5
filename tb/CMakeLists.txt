atomesh_library(tb USES atomesh_support)
