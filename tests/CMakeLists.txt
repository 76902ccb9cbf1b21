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
