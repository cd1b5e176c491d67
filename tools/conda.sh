# shellcheck shell=bash disable=SC2154  # `jobs` comes from setup
# setup's commands for the GDAL of the active conda environment. They need neither apt nor root.

if [ ! -d "${CONDA_PREFIX:-/nonexistent}/conda-meta" ]; then
  echo "No conda environment is active." >&2
  exit 1
fi
# A folder for each environment, because CMake remembers the compiler and the libraries.
build=${POLYFRAME_BUILD:-build}/conda-$(cksum <<<"$CONDA_PREFIX" | cut -d ' ' -f 1)
plugins=$CONDA_PREFIX/lib/gdalplugins

conda_has() {
  compgen -G "$CONDA_PREFIX/conda-meta/$1-[0-9]*.json" >/dev/null
}

# conda_need PACKAGE... installs what is missing.
conda_need() {
  local package missing=() manager
  for package; do conda_has "$package" || missing+=("$package"); done
  [ ${#missing[@]} != 0 ] || return 0
  manager=${MAMBA_EXE:-${CONDA_EXE:-$(command -v micromamba || command -v mamba || command -v conda || true)}}
  if [ -z "$manager" ]; then
    echo "Install these from conda-forge first: ${missing[*]}" >&2
    exit 1
  fi
  "$manager" install --yes --prefix "$CONDA_PREFIX" --channel conda-forge --freeze-installed "${missing[@]}"
}

# conda_configure [CMAKE OPTIONS]
conda_configure() {
  if [ ! -x "$CONDA_PREFIX/bin/gdal-config" ]; then
    echo "The environment $CONDA_PREFIX has no GDAL. Install gdal or rasterio from conda-forge first." >&2
    exit 1
  fi
  conda_need cxx-compiler cmake ninja pkg-config libiconv libjpeg-turbo libtiff libraw expat lcms2 libpng zlib xxhash \
    libde265 dav1d libheif
  # A compiler that was installed just now has not set its variables in this shell.
  PKG_CONFIG_PATH=$CONDA_PREFIX/lib/pkgconfig CXX=$CONDA_PREFIX/bin/c++ configure "$build" \
    -DPOLYFRAME_GDAL=ON -DPOLYFRAME_{MAGICK,GIMP,CLI}=OFF "-DPOLYFRAME_GDAL_INSTALL_DIR=$plugins" \
    "-DCMAKE_"{PREFIX_PATH,INSTALL_PREFIX}"=$CONDA_PREFIX" "-DCMAKE_INSTALL_RPATH=$CONDA_PREFIX/lib" "$@"
}

conda_install() {
  conda_configure
  cmake --build "$build" -j "$jobs" --target gdal_Polyframe
  cmake --install "$build" --component gdal
  echo "The GDAL driver is installed in $CONDA_PREFIX. Install it again after GDAL's next minor version."
}

conda_uninstall() {
  if [ ! -e "$plugins/gdal_Polyframe.so" ]; then
    echo "The GDAL driver is not installed in $CONDA_PREFIX." >&2
    exit 1
  fi
  rm -rf "$plugins"/{gdal_Polyframe.so,polyframe} "$CONDA_PREFIX/share/doc/polyframe-gdal"
  echo "The GDAL driver is removed from $CONDA_PREFIX."
}

# conda_test [CTEST OPTIONS]
conda_test() {
  conda_need gdal rasterio libboost-devel exiftool
  conda_configure -DPOLYFRAME_{TESTS,WERROR}=ON "-DPOLYFRAME_TEST_PYTHON=$CONDA_PREFIX/bin/python3"
  cmake --build "$build" -j "$jobs" --target gdal_tests
  run_tests "$build/tests/hosts/gdal" "$@"
}
