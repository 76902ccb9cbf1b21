find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS docs/*_test.cpp framework/*_test.cpp pipelines/*_test.cpp plugins/*_test.cpp
                                            sdk/*_test.cpp)
get_property(plugin_parts GLOBAL PROPERTY STIPPLE_PLUGIN_PARTS)
add_executable(stipple_tests ${sources})
target_link_libraries(stipple_tests PRIVATE stipple_test_support ${plugin_parts} nlohmann_json::nlohmann_json GTest::gmock_main rapidcheck)
# Beside the plugins' folder, so that the kit finds its support for GIS files from here too.
set_target_properties(stipple_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib/stipple/tests")
gtest_discover_tests(stipple_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)

# The fuzzer's targets, to replay its corpus. The fuzzer itself is built from fuzz/CMakeLists.txt.
file(GLOB fuzz_sources CONFIGURE_DEPENDS fuzz/*.cpp)
target_sources(stipple_tests PRIVATE ${fuzz_sources})
set_source_files_properties(fuzz/pipelines.cpp PROPERTIES COMPILE_DEFINITIONS
  "STIPPLE_FUZZ_EXAMPLES=\"${PROJECT_SOURCE_DIR}/pipelines\";STIPPLE_FUZZ_PLUGINS=\"${STIPPLE_PLUGIN_DIRECTORY}\"")

# Each header of the ABI must compile alone as C11 and as C++20.
file(GLOB abi_headers CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}/sdk/abi" "${PROJECT_SOURCE_DIR}/sdk/abi/*.h")
add_library(stipple_abi_alone OBJECT)
foreach(header IN LISTS abi_headers)
  foreach(language c cpp)
    file(CONFIGURE OUTPUT "abi/${header}.${language}" CONTENT "#include <stipple/abi/${header}>\n")
    target_sources(stipple_abi_alone PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/abi/${header}.${language}")
  endforeach()
endforeach()
target_link_libraries(stipple_abi_alone PRIVATE stipple_sdk)
target_compile_options(stipple_abi_alone PRIVATE -pedantic-errors)
set_target_properties(stipple_abi_alone PROPERTIES C_EXTENSIONS OFF)
add_dependencies(stipple_tests stipple_abi_alone)

# So must each forward from a deprecated path.
set(deprecated "${PROJECT_SOURCE_DIR}/sdk/deprecated")
file(GLOB_RECURSE forwards CONFIGURE_DEPENDS RELATIVE "${deprecated}" "${deprecated}/*.hpp")
add_library(stipple_forwards_alone OBJECT)
foreach(header IN LISTS forwards)
  file(CONFIGURE OUTPUT "forwards/${header}.cpp" CONTENT "#include <${header}>\n")
  target_sources(stipple_forwards_alone PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/forwards/${header}.cpp")
endforeach()
target_include_directories(stipple_forwards_alone PRIVATE "${deprecated}")
target_link_libraries(stipple_forwards_alone PRIVATE stipple_kit)
add_dependencies(stipple_tests stipple_forwards_alone)

# One sound plugin and its faulty variants, each in a folder of its own.
foreach(variant sound twin future unresolved foreign needy crashing incomplete)
  string(TOUPPER "${variant}" macro)
  add_library(probe_${variant} MODULE framework/probe_plugin.c)
  target_link_libraries(probe_${variant} PRIVATE stipple_sdk)
  target_compile_definitions(probe_${variant} PRIVATE PROBE_${macro})
  set_target_properties(probe_${variant} PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/probes/${variant}")
  add_dependencies(stipple_tests probe_${variant})
endforeach()
# It needs a library that the loader cannot find.
file(CONFIGURE OUTPUT absent.c CONTENT "void function_of_an_absent_library(void) {}\n")
add_library(absent SHARED "${CMAKE_CURRENT_BINARY_DIR}/absent.c")
target_link_libraries(probe_needy PRIVATE absent)
set_target_properties(probe_needy PROPERTIES SKIP_BUILD_RPATH ON)

# add_test_plugin(<folder within probes/> <source>...)
function(add_test_plugin name)
  set(STIPPLE_PLUGIN_DIRECTORY "${PROJECT_BINARY_DIR}/probes/${name}")
  stipple_add_plugin(probe_${name} ${ARGN})
  add_dependencies(stipple_tests probe_${name})
endfunction()

add_test_plugin(throwing framework/flawed/throwing_on_load.cpp)
add_test_plugin(runs framework/flawed/runs.cpp)
add_test_plugin(codecs framework/flawed/codecs.cpp)
add_test_plugin(lawless plugins/laws/lawless_data.cpp plugins/laws/lawless_models.cpp)
target_link_libraries(probe_lawless PRIVATE stipple_kit)

# The tests build these outside the tree. They are built here too, to be held to its warnings and its lint.
foreach(kind model sampler reconstruction measure estimator)
  add_test_plugin(${kind} "${PROJECT_SOURCE_DIR}/sdk/template/${kind}/plugin.cpp")
endforeach()
add_test_plugin(c "${PROJECT_SOURCE_DIR}/sdk/template/c/spread.c")
target_link_libraries(probe_c PRIVATE m)
add_test_plugin(kit sdk/kit_plugin.cpp)
target_link_libraries(probe_kit PRIVATE stipple_kit)

set(tutorial "${PROJECT_SOURCE_DIR}/docs/write-a-model.md")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${tutorial}")
file(READ "${tutorial}" page)
string(REGEX REPLACE ".*```cpp\n(.*\nSTIPPLE_PLUGIN[^\n]*\n)```.*" "\\1" code "${page}")
file(CONFIGURE OUTPUT tutorial.cpp CONTENT "@code@" @ONLY)
add_test_plugin(tutorial "${CMAKE_CURRENT_BINARY_DIR}/tutorial.cpp")
add_dependencies(stipple_tests stipple_pages)
