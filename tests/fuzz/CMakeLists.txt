# The fuzzer: a project of its own, for Clang, which `./build.sh fuzz` builds beside a finished build of Stipple. Only
# the parsers are compiled again, with the sanitizers. The rest, and the plugins that pipelines name, come from there.
cmake_minimum_required(VERSION 3.25)
project(StippleFuzz LANGUAGES CXX)

cmake_path(SET root NORMALIZE "${PROJECT_SOURCE_DIR}/../..")
set(STIPPLE_BUILD "${root}/build" CACHE PATH "The finished build")

find_package(fmt REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(libraries REQUIRED IMPORTED_TARGET expat icu-uc re2 uchardet)

file(GLOB parsers CONFIGURE_DEPENDS "${root}/plugins/data/tables/*.cpp" "${root}/plugins/data/workbooks/*.cpp"
                                    "${root}/plugins/data/counts/*.cpp" "${root}/plugins/data/times/*.cpp" "${root}/sdk/kit/time/*.cpp"
                                    "${root}/framework/pipeline/*.cpp")
list(FILTER parsers EXCLUDE REGEX "/levels\\.cpp$")
add_executable(stipple_fuzz entry.cpp pipelines.cpp tables.cpp ${parsers} "${root}/sdk/kit/text/encoding.cpp"
                            "${root}/sdk/kit/text/wording.cpp")
target_compile_features(stipple_fuzz PRIVATE cxx_std_20)
target_include_directories(stipple_fuzz PRIVATE "${root}" "${STIPPLE_BUILD}/include")
target_compile_definitions(stipple_fuzz PRIVATE _GLIBCXX_ASSERTIONS STIPPLE_FUZZ_EXAMPLES="${root}/pipelines"
                                                STIPPLE_FUZZ_PLUGINS="${STIPPLE_BUILD}/lib/stipple/plugins")
set(sanitizers -fsanitize=fuzzer,address,undefined,float-cast-overflow -fno-sanitize-recover=all)
target_compile_options(stipple_fuzz PRIVATE -O1 -gline-tables-only ${sanitizers})
target_link_options(stipple_fuzz PRIVATE ${sanitizers})
target_link_libraries(stipple_fuzz PRIVATE "${STIPPLE_BUILD}/framework/libstipple_host.a" "${STIPPLE_BUILD}/lib/stipple/libstipple_kit.a"
                                           fmt::fmt tomlplusplus::tomlplusplus PkgConfig::libraries ${CMAKE_DL_LIBS})
