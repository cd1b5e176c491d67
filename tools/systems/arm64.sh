# shellcheck shell=bash disable=SC2154  # the variables come from setup and common.sh
# setup's command for Debian on arm64.

# arm64_test [CTEST OPTIONS]
arm64_test() {
  need core magick tests arm64
  tools/systems/arm64-root "$cache/arm64"
  # The cross compiler finds lld only in a folder that it is told.
  ln -sfn "$(command -v ld.lld)" "$cache/arm64/ld.lld"
  compile "$build/arm64" --toolchain "$PWD/cmake/toolchains/arm64.cmake" -DCMAKE_SYSROOT="$cache/arm64/root" \
    -DCMAKE_{EXE,MODULE}_LINKER_FLAGS="-B$cache/arm64 -fuse-ld=lld" -DPOLYFRAME_{TESTS,WERROR,GDAL}=ON -DPOLYFRAME_{MAGICK,GIMP}=OFF \
    -DPOLYFRAME_TEST_PYTHON="$cache/arm64/bin/python3"
  use_native_judge
  PATH=$cache/arm64/bin:$PATH run_tests "$build/arm64" "$@"
}
