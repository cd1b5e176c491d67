# shellcheck shell=bash
# Installs from a clone for all users and for one, and uses the hosts without it: clone.sh BUILD COMPILER_CACHE
# shellcheck source=tests/install/hosts.sh
. "$(dirname "$0")/hosts.sh"
source=$(realpath "$(dirname "$0")/../..")

# With the compiler's cache, and the same flags and folders as the build under test, the clone compiles in seconds.
export CCACHE_DIR=$2 CCACHE_READONLY=1 CCACHE_NOSTATS=1 CCACHE_TEMPDIR=$PWD/ccache
export POLYFRAME_CMAKE_ARGS=-DPOLYFRAME_WERROR=ON POLYFRAME_BUILD
POLYFRAME_BUILD=$(realpath --relative-to="$source" "$1")
[[ $POLYFRAME_BUILD != ..* ]] || POLYFRAME_BUILD=build

git init -q origin
tar -C "$source" --exclude=./.git --exclude='./build*' -c . | tar -C origin --no-same-owner -x
git -C origin add .
git -C origin -c user.name=test -c user.email= commit -qm Snapshot
git clone -q "file://$PWD/origin" clone
fingerprint_hosts >before

clone/setup install
mv clone elsewhere
use_hosts system
mv elsewhere clone
clone/setup uninstall
! fingerprint_hosts | diff before - || echo "restored exactly"

rm -rf home/.config
clone/setup install --user
rm -rf clone
! fingerprint_hosts | diff before - || echo "system untouched"
# shellcheck source=/dev/null
(. ~/.local/share/polyframe/env.sh && use_hosts user)
origin/setup uninstall --user
echo "left $(find home -ipath '*polyframe*' -type f | wc -l)"
