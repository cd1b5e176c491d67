# shellcheck shell=bash disable=SC2154  # the variables come from setup and common.sh
# setup's command for macOS.

macos_test() {
  local libraries=$cache/macos/libraries objects object
  need core package
  conda_environment "$cache/macos/zig" 'zig>=0.15' # Its libc++ is the first that parses a double.
  # For their headers, which are the same on every system.
  conda_environment "$libraries" libjpeg-turbo libtiff libraw expat lcms2 libpng zlib xxhash libde265 dav1d libheif \
    cli11 nlohmann_json
  export PATH=$PATH:$cache/macos/zig/bin ZIG_GLOBAL_CACHE_DIR=$cache/macos/zig-cache
  export ZIG_LOCAL_CACHE_DIR=$ZIG_GLOBAL_CACHE_DIR PKG_CONFIG_LIBDIR=$libraries/lib/pkgconfig
  # One unit a target is quickest. In it, Clang takes one file's names to shadow another's.
  configure "$build/macos" --toolchain "$PWD/cmake/toolchains/macos.cmake" -DCMAKE_FIND_ROOT_PATH="$libraries" \
    -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS='-g0 -fno-sanitize=undefined -Wno-error=shadow' \
    -DCMAKE_CXX_COMPILER_LAUNCHER= -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 -DPOLYFRAME_{GDAL,MAGICK,GIMP}=OFF -DPOLYFRAME_{CLI,WERROR}=ON
  mapfile -t objects < <(ninja -C "$build/macos" -t targets all | grep -oE '^(common|cli)/.*\.o')
  ninja -C "$build/macos" -j "$jobs" -k 0 "${objects[@]}"
  for object in "${objects[@]}"; do
    [[ $(file "$build/macos/$object") = *'Mach-O 64-bit arm64'* ]] || { echo "$object is not for macOS." >&2 && exit 1; }
  done
  echo "The core and the command compile for macOS. Nothing was linked or run."
}
