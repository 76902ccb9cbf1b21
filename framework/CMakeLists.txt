find_package(CLI11 REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
# Only SHA-256 is used. Linking it in, where the system allows, spares every run the loading of all of libcrypto.
find_library(STIPPLE_CRYPTO NAMES libcrypto.a crypto REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(xxhash REQUIRED IMPORTED_TARGET GLOBAL libxxhash)
find_package(TBB REQUIRED)
find_package(tomlplusplus REQUIRED)

file(GLOB_RECURSE host_sources CONFIGURE_DEPENDS *.cpp)
list(FILTER host_sources EXCLUDE REGEX "(cli/main|ranks/mpi_transport)\\.cpp$")
add_library(stipple_host STATIC ${host_sources})
target_include_directories(stipple_host PUBLIC "${PROJECT_SOURCE_DIR}")
target_compile_definitions(stipple_host PUBLIC STIPPLE_VERSION="${PROJECT_VERSION}" PRIVATE BOOST_DLL_USE_STD_FS)
target_link_libraries(stipple_host PUBLIC stipple_sdk fmt::fmt
                      PRIVATE stipple_kit_base Boost::headers nlohmann_json::nlohmann_json TBB::tbb tomlplusplus::tomlplusplus
                              PkgConfig::xxhash "${STIPPLE_CRYPTO}" ${CMAKE_DL_LIBS})
target_include_directories(stipple_host SYSTEM PRIVATE "${OPENSSL_INCLUDE_DIR}")

if(STIPPLE_SANITIZER STREQUAL "thread")
  set_source_files_properties(runtime/threads.cpp PROPERTIES COMPILE_OPTIONS "-fno-sanitize=thread;-DSTIPPLE_THREAD_SANITIZER")
endif()

add_executable(stipple cli/main.cpp)
target_link_libraries(stipple PRIVATE stipple_host CLI11::CLI11)

# Loaded only when a launcher has started several processes.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI COMPONENTS CXX)
if(MPI_FOUND)
  add_library(stipple_mpi MODULE ranks/mpi_transport.cpp)
  target_include_directories(stipple_mpi PRIVATE "${PROJECT_SOURCE_DIR}")
  target_link_libraries(stipple_mpi PRIVATE MPI::MPI_CXX)
  set_target_properties(stipple_mpi PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib/stipple/support")
  add_dependencies(stipple stipple_mpi)
endif()
