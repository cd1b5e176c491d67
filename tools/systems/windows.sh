# shellcheck shell=bash disable=SC2154  # the variables come from setup and common.sh
# setup's commands for Windows.

# windows_configure [CMAKE OPTIONS]
windows_configure() {
  local prefix=$cache/windows/prefix
  tools/systems/windows-libraries "$cache/windows" "$jobs"
  export PKG_CONFIG_LIBDIR=$prefix/lib/pkgconfig
  configure "$build/windows" --toolchain "$PWD/cmake/toolchains/windows.cmake" -DCMAKE_FIND_ROOT_PATH="$prefix" \
    -DCMAKE_CROSSCOMPILING_EMULATOR=wine \
    -DPOLYFRAME_DLLS="$(find "$cache/windows/dlls" -name '*.dll' | sort | paste -sd ';')" -DPOLYFRAME_{GDAL,MAGICK,GIMP}=OFF "$@"
}

windows_zip() {
  cmake --build "$build/windows" -j "$jobs" --target polyframe_cli
  tools/systems/windows-zip "$build/windows" "$cache/windows" "$build"
}

windows_package() {
  need core windows
  windows_configure
  windows_zip
}

# windows_test [CTEST OPTIONS]
windows_test() {
  need core magick tests windows wine
  use_native_judge
  windows_configure -DPOLYFRAME_{TESTS,WERROR}=ON
  cmake --build "$build/windows" -j "$jobs"
  windows_zip
  # Wine reads file names by the locale. It is to fetch neither .NET nor a browser, and to leave the desktop alone.
  export WINEPREFIX=$cache/windows/wine WINEDEBUG=-all LC_ALL=C.UTF-8 WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
  unset DISPLAY WAYLAND_DISPLAY
  # Wine's services end with its last program, and take seconds to start. This program lasts until the tests are over.
  wineboot >/dev/null 2>&1
  run_tests "$build/windows" "$@" 9> >(wine cmd >/dev/null 2>&1)
}
