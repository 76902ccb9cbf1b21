find_package(Eigen3 REQUIRED NO_MODULE)
find_package(GEOS REQUIRED)
find_package(hwy REQUIRED)
find_package(nanoflann REQUIRED)
file(GLOB_RECURSE kit_sources CONFIGURE_DEPENDS kit/*.cpp)
file(GLOB gis_sources CONFIGURE_DEPENDS kit/gis/*.cpp)
list(FILTER gis_sources EXCLUDE REGEX "load\\.cpp$")
file(GLOB base_sources CONFIGURE_DEPENDS kit/files/*.cpp kit/text/*.cpp)
list(REMOVE_ITEM kit_sources ${gis_sources} ${base_sources})

# All that the host takes from the kit.
add_library(stipple_kit_base OBJECT ${base_sources})
target_link_libraries(stipple_kit_base PUBLIC stipple_sdk fmt::fmt)

add_library(stipple_kit STATIC ${kit_sources} $<TARGET_OBJECTS:stipple_kit_base>)
target_link_libraries(stipple_kit PUBLIC stipple_sdk fmt::fmt PRIVATE Boost::headers Eigen3::Eigen GEOS::geos_c nanoflann::nanoflann ${CMAKE_DL_LIBS})
target_link_libraries(stipple_kit INTERFACE $<LINK_ONLY:hwy::hwy>)
add_library(Stipple::kit ALIAS stipple_kit)
set_target_properties(stipple_kit PROPERTIES ARCHIVE_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib/stipple")

# Loaded by the kit when a GIS file is first touched; see kit/gis/gis.hpp.
find_package(GDAL REQUIRED)
find_package(PROJ REQUIRED)
add_library(stipple_gis MODULE ${gis_sources})
target_link_libraries(stipple_gis PRIVATE stipple_kit GDAL::GDAL PROJ::proj)
target_link_options(stipple_gis PRIVATE LINKER:-z,defs)
set_target_properties(stipple_gis PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib/stipple/support")

# The build folder is laid out like an installation, so that plugins can be started from it and built against it.
include(CMakePackageConfigHelpers)
set(package "${PROJECT_BINARY_DIR}/lib/cmake/Stipple")
foreach(file StippleConfig.cmake StippleAddPlugin.cmake plugin.map)
  configure_file("cmake/${file}" "${package}/${file}" COPYONLY)
endforeach()
write_basic_package_version_file("${package}/StippleConfigVersion.cmake" COMPATIBILITY AnyNewerVersion)
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/share/stipple")
file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/template" "${PROJECT_BINARY_DIR}/share/stipple/template" SYMBOLIC)
