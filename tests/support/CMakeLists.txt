add_library(stipple_test_support STATIC project.cpp)
target_link_libraries(stipple_test_support PUBLIC stipple_host stipple_kit)
target_compile_definitions(stipple_test_support PRIVATE STIPPLE_SOURCE_DIRECTORY="${PROJECT_SOURCE_DIR}"
                                                        STIPPLE_BUILD_DIRECTORY="${PROJECT_BINARY_DIR}")
add_dependencies(stipple_test_support stipple)
