find_package(CLI11 REQUIRED)
find_package(TBB REQUIRED)
find_package(tomlplusplus REQUIRED)

file(GLOB_RECURSE host_sources CONFIGURE_DEPENDS *.cpp)
list(FILTER host_sources EXCLUDE REGEX "cli/main\\.cpp$")
add_library(stipple_host STATIC ${host_sources})
target_include_directories(stipple_host PUBLIC "${PROJECT_SOURCE_DIR}")
target_compile_definitions(stipple_host PUBLIC STIPPLE_VERSION="${PROJECT_VERSION}" PRIVATE BOOST_DLL_USE_STD_FS)
target_link_libraries(stipple_host PUBLIC stipple_kit PRIVATE Boost::headers nlohmann_json::nlohmann_json TBB::tbb
                                                              tomlplusplus::tomlplusplus ${CMAKE_DL_LIBS})

add_executable(stipple cli/main.cpp)
target_link_libraries(stipple PRIVATE stipple_host CLI11::CLI11)
