find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(stipple_bench ${sources})
target_link_libraries(stipple_bench PRIVATE stipple_test_support benchmark::benchmark_main)
