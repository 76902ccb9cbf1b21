# Headers are included as <stipple/abi/...>, <stipple/wrapper/...> and <stipple/kit/...>.
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/include")
file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${PROJECT_BINARY_DIR}/include/stipple" SYMBOLIC)

# The ABI and the wrapper: headers only, with no dependencies.
add_library(stipple_sdk INTERFACE)
target_include_directories(stipple_sdk INTERFACE "${PROJECT_BINARY_DIR}/include")

include(cmake/StippleAddPlugin.cmake)

find_package(Eigen3 REQUIRED NO_MODULE)
find_package(GEOS REQUIRED)
find_package(nanoflann REQUIRED)
file(GLOB_RECURSE kit_sources CONFIGURE_DEPENDS kit/*.cpp)
file(GLOB gis_sources CONFIGURE_DEPENDS kit/gis/*.cpp)
list(FILTER gis_sources EXCLUDE REGEX "load\\.cpp$")
list(REMOVE_ITEM kit_sources ${gis_sources})
add_library(stipple_kit STATIC ${kit_sources})
target_link_libraries(stipple_kit PUBLIC stipple_sdk fmt::fmt PRIVATE Boost::headers Eigen3::Eigen GEOS::geos_c nanoflann::nanoflann ${CMAKE_DL_LIBS})

# Loaded by the kit when a GIS file is first touched; see kit/gis/gis.hpp.
find_package(GDAL REQUIRED)
find_package(PROJ REQUIRED)
add_library(stipple_gis MODULE ${gis_sources})
target_link_libraries(stipple_gis PRIVATE stipple_kit GDAL::GDAL PROJ::proj)
target_link_options(stipple_gis PRIVATE LINKER:-z,defs)
set_target_properties(stipple_gis PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib/stipple/support")
