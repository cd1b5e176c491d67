# shellcheck shell=bash disable=SC2154  # the variables come from setup and common.sh
# setup's command for the conda package.

conda_package() {
  local channel=$cache/conda/output version
  conda_environment "$cache/conda/rattler-build" rattler-build
  version=$(sed -n 's/^project(Polyframe VERSION \([0-9.]*\).*/\1/p' CMakeLists.txt)
  rm -rf "$channel"
  POLYFRAME_VERSION=$version CPU_COUNT=$jobs "$cache/conda/rattler-build/bin/rattler-build" build --log-style plain \
    --recipe conda --channel conda-forge --output-dir "$channel"
  rm -rf "$build/conda-channel" && mkdir "$build/conda-channel"
  cp -r "$channel"/{noarch,*-*64} "$build/conda-channel"
  conda_try "$build/conda-channel"
  echo "Made and tried" "$build"/conda-channel/*/*.conda
}

# conda_try CHANNEL installs the package in an empty folder, as a user would, and uses it there.
conda_try() (
  folder=$(mktemp -d)
  trap 'rm -rf "$folder"' EXIT
  cp tests/unit/released/1.1/pair.mpo "$folder"
  cd "$folder" || exit
  unset GDAL_DRIVER_PATH
  micromamba create --yes --quiet --override-channels --channel "$1" --channel conda-forge --prefix "$folder/env" polyframe
  inside() { micromamba run --prefix "$folder/env" "$folder/env/bin/$1" "${@:2}"; }
  checksums() { inside gdalinfo -checksum "$1" | grep Checksum=; }

  # The two parts agree on the pixels, also through the codecs that are loaded on first use.
  inside polyframe convert pair.mpo --field-of-view 60 -o pair.heic
  for file in MPO:pair.mpo MIAF:pair.heic; do
    inside gdalinfo "${file/:/:1:}" | grep "^Driver: ${file%:*}/"
    inside polyframe convert "${file#*:}" --frames main -o "${file%:*}.png"
    from_command=$(checksums "${file%:*}.png")
    from_driver=$(checksums "${file/:/:1:}")
    [ "$from_command" = "$from_driver" ] || { echo "The command and GDAL differ on ${file#*:}." >&2 && exit 1; }
  done
)
