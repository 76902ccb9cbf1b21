# `cmake --install`, and the Debian package that `cpack` makes of it. The program finds its parts from its own place, so
# the layout under the prefix is fixed. The plugins install themselves.
install(TARGETS stipple RUNTIME DESTINATION bin)
install(TARGETS stipple_gis LIBRARY DESTINATION lib/stipple/support)
if(TARGET stipple_mpi)
  install(TARGETS stipple_mpi LIBRARY DESTINATION lib/stipple/support)
endif()

set(source "${PROJECT_SOURCE_DIR}")
install(TARGETS stipple_kit ARCHIVE DESTINATION lib/stipple)
install(DIRECTORY "${source}/sdk/abi" "${source}/sdk/wrapper" "${source}/sdk/kit" DESTINATION include/stipple
        FILES_MATCHING PATTERN "*.h" PATTERN "*.hpp")
install(DIRECTORY "${source}/sdk/deprecated/stipple" DESTINATION include)
install(DIRECTORY "${PROJECT_BINARY_DIR}/lib/cmake/Stipple" DESTINATION lib/cmake)
install(DIRECTORY "${source}/sdk/template" "${source}/pipelines" DESTINATION share/stipple PATTERN out EXCLUDE)
install(DIRECTORY "${source}/docs" DESTINATION share/doc/stipple)
install(FILES "${source}/README.md" DESTINATION share/doc/stipple)
# Vega is embedded in the report's plugin, and its licence asks for its notice to go with it.
install(FILES /usr/share/doc/libjs-vega/copyright DESTINATION share/doc/stipple RENAME copyright.vega OPTIONAL)

# The program writes these from the definitions of its commands.
set(pages "${CMAKE_CURRENT_BINARY_DIR}")
add_custom_command(OUTPUT stipple.1.gz stipple.bash stipple.zsh
                   COMMAND stipple man-page > stipple.1
                   COMMAND gzip --best --force --no-name stipple.1
                   COMMAND stipple completion bash > stipple.bash
                   COMMAND stipple completion zsh > stipple.zsh
                   DEPENDS stipple)
add_custom_target(stipple_pages ALL DEPENDS stipple.1.gz stipple.bash stipple.zsh)
install(FILES "${pages}/stipple.1.gz" DESTINATION share/man/man1)
install(FILES "${pages}/stipple.bash" DESTINATION share/bash-completion/completions RENAME stipple)
install(FILES "${pages}/stipple.zsh" DESTINATION share/zsh/vendor-completions RENAME _stipple)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME stipple)
set(CPACK_PACKAGE_CONTACT "The Stipple maintainers" CACHE STRING "The Maintainer of the Debian package")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "point patterns and point-process models from counts per region")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Stipple turns counts per region back into point patterns, measures how
faithful they are, and fits point-process models to counts and to points.
The package holds the program, its plugins, example pipelines, and the SDK
for writing further plugins.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake (>= 3.25), g++, make, libfmt-dev, libgeos-dev, libhwy-dev")
if(TARGET stipple_mpi)
  string(PREPEND CPACK_DEBIAN_PACKAGE_SUGGESTS "openmpi-bin, ")
endif()
set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_SOURCE_DIR}/depends.cmake")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ
                                                WORLD_EXECUTE)
include(CPack)
