find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS framework/*_test.cpp pipelines/*_test.cpp plugins/*_test.cpp sdk/*_test.cpp)
get_property(plugin_parts GLOBAL PROPERTY STIPPLE_PLUGIN_PARTS)
add_executable(stipple_tests ${sources})
target_link_libraries(stipple_tests PRIVATE stipple_test_support ${plugin_parts} GTest::gmock_main rapidcheck)
# Beside the plugins' folder, so that the kit finds its support for GIS files from here too.
set_target_properties(stipple_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib/stipple/tests")
gtest_discover_tests(stipple_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)

# Each header of the ABI must compile alone as C11.
file(GLOB abi_headers CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}/sdk/abi" "${PROJECT_SOURCE_DIR}/sdk/abi/*.h")
add_library(stipple_abi_alone OBJECT)
foreach(header IN LISTS abi_headers)
  file(CONFIGURE OUTPUT "abi/${header}.c" CONTENT "#include <stipple/abi/${header}>\n")
  target_sources(stipple_abi_alone PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/abi/${header}.c")
endforeach()
target_link_libraries(stipple_abi_alone PRIVATE stipple_sdk)
target_compile_options(stipple_abi_alone PRIVATE -pedantic-errors)
set_target_properties(stipple_abi_alone PROPERTIES C_EXTENSIONS OFF)
add_dependencies(stipple_tests stipple_abi_alone)

# One sound plugin and its faulty variants, each in a folder of its own.
foreach(variant sound twin future unresolved foreign)
  string(TOUPPER "${variant}" macro)
  add_library(probe_${variant} MODULE framework/probe_plugin.c)
  target_link_libraries(probe_${variant} PRIVATE stipple_sdk)
  target_compile_definitions(probe_${variant} PRIVATE PROBE_${macro})
  set_target_properties(probe_${variant} PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/probes/${variant}")
  add_dependencies(stipple_tests probe_${variant})
endforeach()
