# Stipple::sdk and stipple_add_plugin() from the source tree. The ABI and the wrapper are headers with no dependencies.
# They are included as <stipple/abi/...> and <stipple/wrapper/...>, and the kit's as <stipple/kit/...>.
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/include")
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/sdk" "${PROJECT_BINARY_DIR}/include/stipple" SYMBOLIC)

add_library(stipple_sdk INTERFACE)
add_library(Stipple::sdk ALIAS stipple_sdk)
target_include_directories(stipple_sdk INTERFACE "${PROJECT_BINARY_DIR}/include")
target_compile_features(stipple_sdk INTERFACE cxx_std_20)
if(NOT PROJECT_IS_TOP_LEVEL)
  set_target_properties(stipple_sdk PROPERTIES SYSTEM ON)
  target_include_directories(stipple_sdk INTERFACE "${PROJECT_SOURCE_DIR}/sdk/deprecated")
endif()

include("${CMAKE_CURRENT_LIST_DIR}/StippleAddPlugin.cmake")
