# The command and the GDAL driver, for rattler-build: ./setup package --conda
package:
  name: polyframe
  version: ${{ env.get("POLYFRAME_VERSION") }}

source:
  path: ..

build:
  number: 0
  skip: win
  script:
    - >-
      cmake -G Ninja -B conda-build $CMAKE_ARGS -DCMAKE_BUILD_TYPE=Release -DCMAKE_UNITY_BUILD=ON
      -DCMAKE_UNITY_BUILD_BATCH_SIZE=16 -DCMAKE_INSTALL_PREFIX="$PREFIX" -DCMAKE_PREFIX_PATH="$PREFIX"
      -DPOLYFRAME_CLI=ON -DPOLYFRAME_GDAL=ON -DPOLYFRAME_MAGICK=OFF -DPOLYFRAME_GIMP=OFF
      -DPOLYFRAME_GDAL_INSTALL_DIR=lib/gdalplugins
    - cmake --build conda-build -j "$CPU_COUNT"
    - cmake --install conda-build --strip --component cli
    - cmake --install conda-build --strip --component gdal

requirements:
  build:
    - ${{ compiler('cxx') }}
    - ${{ stdlib('c') }}
    - cmake
    - ninja
    - pkg-config
  host:
    - cli11
    - dav1d
    - expat
    - lcms2
    - libde265
    - libgdal-core
    - libheif
    - libiconv
    - libjpeg-turbo
    - libpng
    - libraw
    - libtiff
    - nlohmann_json
    - xxhash
    - zlib
  run:
    # Loaded on first use, so no linker names them.
    - dav1d
    - libde265
    - libheif
  ignore_run_exports:
    from_package:
      - xxhash # Only its header is used.

tests:
  - files:
      source:
        - tests/unit/released/1.1/pair.mpo
    script:
      - polyframe check tests/unit/released/1.1/pair.mpo
      - gdalinfo -checksum MPO:2:tests/unit/released/1.1/pair.mpo

about:
  summary: The polyframe command and GDAL's drivers for MPO, SSI, CIFF, TIFF/EP and HEIC camera files
  license: MIT
  license_file: LICENSE
