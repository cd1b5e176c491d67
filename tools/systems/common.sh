# shellcheck shell=bash disable=SC2154  # `build` and `jobs` come from setup
# What setup's commands for other systems share.

# Downloads and built libraries, for every checkout.
cache=${POLYFRAME_SYSTEMS_CACHE:-/var/tmp/polyframe-systems}
mkdir -p "$build" "$cache"
build=$(realpath "$build")
cache=$(realpath "$cache")

# Makes the flag work that `lld_flags` holds: a cross compiler finds lld only in a folder that it is told.
use_lld() {
  mkdir -p "$cache/lld"
  ln -sfn "$(command -v ld.lld)" "$cache/lld/ld.lld"
  # shellcheck disable=SC2034  # for the callers
  lld_flags="-B$cache/lld -fuse-ld=lld"
}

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
