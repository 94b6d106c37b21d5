# What `cmake --install` and CPack put in place. All data files are compiled into the program.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

install(TARGETS atomesh EXPORT Atomesh)

set(man_page ${PROJECT_BINARY_DIR}/atomesh.1)
add_custom_command(OUTPUT ${man_page} ${man_page}.gz
                   COMMAND atomesh man-page > ${man_page}
                   COMMAND gzip -9nkf ${man_page}
                   DEPENDS atomesh
                   VERBATIM)
add_custom_target(man_page ALL DEPENDS ${man_page}.gz)
install(FILES ${man_page}.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES README.md CHANGELOG.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
# For pip, which then installs LiteX too.
install(DIRECTORY litex DESTINATION ${CMAKE_INSTALL_DATADIR}/atomesh PATTERN __pycache__ EXCLUDE)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Atomesh)
write_basic_package_version_file(AtomeshConfigVersion.cmake COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(EXPORT Atomesh NAMESPACE Atomesh:: FILE AtomeshTargets.cmake DESTINATION ${package_folder})
install(FILES scripts/cmake/AtomeshConfig.cmake ${PROJECT_BINARY_DIR}/AtomeshConfigVersion.cmake
        DESTINATION ${package_folder})

# Sets a Debian control field to the packages that scripts/packages.txt lists for these purposes.
function(atomesh_debian_field field purposes)
  file(STRINGS ${PROJECT_SOURCE_DIR}/scripts/packages.txt lines REGEX "^[^#].* (${purposes})$")
  list(TRANSFORM lines REPLACE " .*" "")
  list(REMOVE_DUPLICATES lines)
  list(JOIN lines ", " text)
  set(CPACK_DEBIAN_PACKAGE_${field} ${text} PARENT_SCOPE)
endfunction()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Atomesh project" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION
    "Writes synthesizable Verilog for transactional caches, directories and their\nnetwork, simulates it with Verilator, and checks every response.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
atomesh_debian_field(DEPENDS "simulate|programs")
atomesh_debian_field(SUGGESTS "synthesize|programs-cxx|boards|python")
string(APPEND CPACK_DEBIAN_PACKAGE_SUGGESTS ", gtkwave, rumur, slurm-client")
include(CPack)
