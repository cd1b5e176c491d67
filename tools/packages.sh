# shellcheck shell=bash
# The Debian packages behind each of setup's commands.

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

is_installed() {
  [ "$(dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | sed -n 1p)" = installed ]
}

gimp_sdk() {
  if is_installed libgimp2.0-dev; then
    echo libgimp2.0-dev
  elif is_installed libgimp-3.0-dev || apt-cache show libgimp-3.0-dev >/dev/null 2>&1; then
    echo libgimp-3.0-dev
  else
    echo libgimp2.0-dev
  fi
}

# From Debian 13 on, libheif's encoders are packages of their own.
heif_plugin() {
  if [[ $(apt-cache show "libheif-plugin-$1" 2>/dev/null) = *Package:* ]]; then echo "libheif-plugin-$1"; fi
}

packages_for() {
  case $1 in
  core)
    echo g++ cmake ninja-build pkgconf libjpeg-dev libtiff-dev libraw-dev libexpat1-dev libpng-dev liblcms2-dev \
      libxxhash-dev libde265-dev libdav1d-dev libheif-dev "$(heif_plugin x265)" libcli11-dev nlohmann-json3-dev
    ;;
  gdal) echo gdal-bin libgdal-dev ;;
  magick) echo imagemagick libmagick++-dev ;;
  gimp) echo gimp libgexiv2-dev gettext "$(gimp_sdk)" ;;
  package) echo dpkg-dev file ;;
  tests)
    echo libboost-test-dev libjpeg-turbo-progs libtiff-tools libraw-bin libimage-exiftool-perl exiv2 \
      xvfb xauth xdotool fonts-dejavu-core locales zip git ccache shared-mime-info desktop-file-utils libglib2.0-bin \
      python3-rasterio python3-wand php-cli php-imagick "$(heif_plugin aomenc)"
    ;;
  windows) echo g++-mingw-w64-x86-64-posix nasm meson dpkg-dev zip ;;
  # Without the preloader, the heap now and then lands on an address that Wine needs, and a program fails to start.
  wine) echo wine wine64 wine64-preloader unzip ;;
  arm64) echo g++-aarch64-linux-gnu lld qemu-user ;;
  lint) echo clang-format clang-tidy shellcheck ;;
  bench) echo libbenchmark-dev libraw-bin libimage-exiftool-perl time ;;
  fuzz) echo clang libclang-rt-dev ;;
  esac
}

missing_packages() {
  local group package
  for group; do
    for package in $(packages_for "$group"); do
      is_installed "$package" || echo "$package"
    done
  done
}

# need GROUP... installs what is missing. On other systems, CMake names what it cannot find.
need() {
  command -v apt-get >/dev/null && [ -n "$(missing_packages "$@")" ] || return 0
  as_root apt-get update -qq || echo "Going on with the package lists as they are." >&2
  # shellcheck disable=SC2046  # one word a package
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $(missing_packages "$@")
}
