#!/usr/bin/env bash
# Installs what is missing, builds, and does one thing. See --help.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
build=$root/build

readonly program_packages=(
  g++ cmake ninja-build ccache pkg-config libboost-dev libcli11-dev libeigen3-dev libfmt-dev libgdal-dev libgeos-dev
  libjs-vega libmuparser-dev libnanoflann-dev libnlopt-cxx-dev libproj-dev libre2-dev libssl-dev libtbb-dev
  libexpat1-dev libhwy-dev libicu-dev libminizip-dev libopenmpi-dev libtomlplusplus-dev libuchardet-dev
  libxxhash-dev nlohmann-json3-dev openmpi-bin zlib1g-dev
)
readonly deb_packages=(dpkg-dev file)
readonly test_packages=(
  libgtest-dev libgmock-dev librapidcheck-dev chromium clang git groff-base make python3-jsonschema zsh
  gdal-bin sqlite3 zip "${deb_packages[@]}"
)
readonly bench_packages=(libbenchmark-dev gdal-bin)
readonly peer_packages=(python3 python3-pot r-cran-spatstat time)
readonly sanitizer_packages=(clang libclang-rt-dev llvm)
readonly lint_packages=(clang-format clang-tidy git node-typescript python3)

usage() {
  cat <<'TEXT'
./build.sh                    build build/bin/stipple
./build.sh run FILE [ARG...]  build, and run a pipeline
./build.sh install PREFIX     build, and install under PREFIX
./build.sh package            build the Debian package, build/stipple_*.deb
./build.sh test [ARG...]      build, and run the tests (the arguments go to ctest)
./build.sh bench [ARG...]     build, and run the benchmarks (--benchmark_filter=NAME picks some)
./build.sh compare [WORD]     build, and time it beside spatstat and POT (WORD picks some jobs)
./build.sh fuzz [SECONDS]     fuzz each parser for that long (60); findings go to build/fuzz
./build.sh sanitize KIND ...  run the tests under a sanitizer: address (with undefined behaviour) or thread
./build.sh lint [--fix]       check the format and lint the code; --fix formats it first

Each installs the Debian packages that it lacks. STIPPLE_CMAKE_OPTIONS is passed on to CMake.
TEXT
}

install() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so nothing is installed. The build needs the equivalents of: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    dpkg-query --show --showformat='${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing the missing packages with apt-get: ${missing[*]}" >&2
  if ((EUID != 0)); then
    command -v sudo >/dev/null || { echo "That needs root. Install them, then run this again." >&2; exit 1; }
    as_root=(sudo)
  fi
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# compile TARGET [CMAKE_OPTION...]
compile() {
  local target=$1 options
  shift
  read -ra options <<<"${STIPPLE_CMAKE_OPTIONS:-}"
  options+=("$@")
  [[ -f $build/CMakeCache.txt ]] || options+=(-G Ninja)
  if ((${#options[@]} > 0)) || [[ ! -f $build/build.ninja ]]; then
    cmake -S "$root" -B "$build" --log-level=WARNING "${options[@]}" >&2
  fi
  cmake --build "$build" --target "$target" --parallel "$(nproc)" >&2
}

# The format and the types of the report's scripts.
lint_page() {
  local page=$root/plugins/output/report/page mode=(--dry-run --Werror)
  [[ " $* " != *" --fix "* ]] || mode=(-i)
  clang-format "${mode[@]}" "$page"/*.js "$page"/*.ts
  tsc --project "$page/jsconfig.json"
}

command=${1:-build}
shift || true
case $command in
  build | run)
    install "${program_packages[@]}"
    compile stipple
    [[ $command == build ]] || exec "$build/bin/stipple" run "$@"
    ;;
  install)
    (($# == 1)) || { usage >&2; exit 2; }
    install "${program_packages[@]}"
    compile stipple_pages
    exec cmake --install "$build" --prefix "$1"
    ;;
  package)
    install "${program_packages[@]}" "${deb_packages[@]}"
    compile stipple_pages
    exec cpack --config "$build/CPackConfig.cmake" -B "$build"
    ;;
  test)
    install "${program_packages[@]}" "${test_packages[@]}"
    compile all -DSTIPPLE_TESTS=ON
    exec ctest --test-dir "$build" --parallel "$(nproc)" --output-on-failure --no-tests=error --timeout 600 "$@"
    ;;
  bench)
    install "${program_packages[@]}" "${bench_packages[@]}"
    compile stipple_bench -DSTIPPLE_BENCHMARKS=ON
    exec "$build/bin/stipple_bench" "$@"
    ;;
  compare)
    install "${program_packages[@]}" "${peer_packages[@]}"
    compile stipple
    exec python3 "$root/tests/bench/compare.py" "$build/bin/stipple" "$@"
    ;;
  fuzz)
    install "${program_packages[@]}" "${sanitizer_packages[@]}"
    compile stipple
    cmake -S "$root/tests/fuzz" -B "$build/fuzz" -G Ninja --log-level=WARNING -DCMAKE_CXX_COMPILER=clang++ >&2
    cmake --build "$build/fuzz" --parallel "$(nproc)" >&2
    for seeds in "$root"/tests/fuzz/corpus/*; do
      grown=$build/fuzz/corpus/${seeds##*/}
      mkdir -p "$grown"
      "$build/fuzz/stipple_fuzz" "--target=${seeds##*/}" "$grown" "$seeds" "-dict=$root/tests/fuzz/words.dict" \
        "-max_total_time=${1:-60}" -timeout=20 -max_len=2000 "-artifact_prefix=$build/fuzz/${seeds##*/}-"
    done
    ;;
  sanitize)
    [[ ${1:-} == address || ${1:-} == thread ]] || { usage >&2; exit 2; }
    install "${program_packages[@]}" "${test_packages[@]}" "${sanitizer_packages[@]}"
    build=$root/build-$1
    compile all -DSTIPPLE_TESTS=ON -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ "-DSTIPPLE_SANITIZER=$1"
    shift
    export UBSAN_OPTIONS=print_stacktrace=1
    # Clang 14's search for leaks crashes on the thread-local storage of loaded libraries, if it is let to follow that.
    export ASAN_OPTIONS=intercept_tls_get_addr=0
    export TSAN_OPTIONS=halt_on_error=1:ignore_noninstrumented_modules=1
    # The tests that are left out build other projects against the installed SDK, without a sanitizer.
    exec ctest --test-dir "$build" --parallel "$(nproc)" --output-on-failure --no-tests=error --timeout 3600 \
      --exclude-regex 'Installed|NewPlugin\.|FetchContent|DebianPackage' "$@"
    ;;
  lint)
    install "${program_packages[@]}" "${test_packages[@]}" "${bench_packages[@]}" "${lint_packages[@]}"
    compile all -DSTIPPLE_TESTS=ON -DSTIPPLE_BENCHMARKS=ON
    lint_page "$@"
    exec python3 "$root/.ci/lint.py" "$@"
    ;;
  -h | --help) usage ;;
  *)
    usage >&2
    exit 2
    ;;
esac
