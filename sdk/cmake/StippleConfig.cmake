# find_package(Stipple) gives:
#
#   stipple_add_plugin()   see StippleAddPlugin.cmake
#   Stipple::sdk           the ABI and the wrapper, which need no other library
#   Stipple::stipple       the program, for tests
#   Stipple::kit           with COMPONENTS kit: geometry, numerics and GIS files; it needs fmt, GEOS and Highway
#
# Every path follows from this file's, so the installation can be moved.
get_filename_component(_stipple_prefix "${CMAKE_CURRENT_LIST_DIR}" REALPATH)
get_filename_component(_stipple_prefix "${_stipple_prefix}/../../.." ABSOLUTE)

if(NOT TARGET Stipple::sdk)
  add_library(Stipple::sdk INTERFACE IMPORTED)
  set_target_properties(Stipple::sdk PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${_stipple_prefix}/include"
                                                INTERFACE_COMPILE_FEATURES cxx_std_20)
  # An installation has the deprecated headers at their old paths. A build folder has them in a folder of their own.
  if(EXISTS "${_stipple_prefix}/include/stipple/deprecated")
    set_property(TARGET Stipple::sdk APPEND PROPERTY INTERFACE_INCLUDE_DIRECTORIES
                                                     "${_stipple_prefix}/include/stipple/deprecated")
  endif()
  add_executable(Stipple::stipple IMPORTED)
  set_target_properties(Stipple::stipple PROPERTIES IMPORTED_LOCATION "${_stipple_prefix}/bin/stipple")
endif()
include("${CMAKE_CURRENT_LIST_DIR}/StippleAddPlugin.cmake")

foreach(_stipple_component IN LISTS Stipple_FIND_COMPONENTS)
  if(_stipple_component STREQUAL "kit")
    find_package(fmt QUIET)
    find_package(GEOS QUIET)
    find_package(hwy QUIET)
    if(fmt_FOUND AND GEOS_FOUND AND hwy_FOUND)
      set(Stipple_kit_FOUND TRUE)
    endif()
  endif()
  if(Stipple_FIND_REQUIRED_${_stipple_component} AND NOT Stipple_${_stipple_component}_FOUND)
    set(Stipple_FOUND FALSE)
    set(Stipple_NOT_FOUND_MESSAGE "The one component is `kit`. It needs libfmt-dev, libgeos-dev and libhwy-dev.")
  endif()
endforeach()

if(Stipple_kit_FOUND AND NOT TARGET Stipple::kit)
  add_library(Stipple::kit STATIC IMPORTED)
  set_target_properties(Stipple::kit PROPERTIES
                        IMPORTED_LOCATION "${_stipple_prefix}/lib/stipple/libstipple_kit.a"
                        IMPORTED_LINK_INTERFACE_LANGUAGES CXX
                        INTERFACE_LINK_LIBRARIES "Stipple::sdk;fmt::fmt;GEOS::geos_c;hwy::hwy;${CMAKE_DL_LIBS}")
endif()
unset(_stipple_prefix)
