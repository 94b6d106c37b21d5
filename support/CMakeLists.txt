atomesh_library(support USES ICU::uc PkgConfig::GLIB ZLIB::ZLIB ${LIBCSV} ${XXHASH})
