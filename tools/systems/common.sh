# shellcheck shell=bash disable=SC2154  # `build` and `jobs` come from setup
# What setup's commands for other systems share.

# Downloads and built libraries, for every checkout.
cache=${POLYFRAME_SYSTEMS_CACHE:-/var/tmp/polyframe-systems}
mkdir -p "$build" "$cache"
build=$(realpath "$build")
cache=$(realpath "$cache")

# Puts this system's side of the tests on the PATH.
use_native_judge() {
  configure "$build"
  cmake --build "$build" -j "$jobs" --target native_judge
  PATH=$build/tests/systems/judge:$PATH
}

# conda_environment FOLDER [OPTIONS AND PACKAGES] makes it from conda-forge, unless it is there as asked.
conda_environment() {
  command -v micromamba >/dev/null || { echo "This needs micromamba." >&2 && exit 1; }
  [ ! -e "$1/.made" ] || [ "$(cat "$1/.made")" != "$*" ] || return 0
  rm -rf "$1"
  micromamba create --yes --quiet --override-channels --channel conda-forge --prefix "$@"
  echo "$*" >"$1/.made"
}
