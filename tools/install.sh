# shellcheck shell=bash disable=SC2154  # `build` comes from setup
# setup's install and uninstall. A manifest under the prefix lists what was installed.

choose_place() {
  case "$*" in
  "") prefix=/usr/local privileged=as_root ;;
  --user) prefix=$HOME/.local privileged=command ;;
  *)
    usage >&2
    exit 2
    ;;
  esac
  # Without root, only a user's own installation can be meant, unless there is none.
  if [ "$command $*" = "uninstall " ] && [ ! -e "$prefix/share/polyframe/manifest" ]; then
    choose_place --user
  fi
  data=$prefix/share/polyframe
}

has_host() {
  case $1 in
  gdal) gdalinfo --version ;;
  magick) convert -version || magick -version ;;
  gimp) gimp --version ;;
  esac >/dev/null 2>&1
}

# GIMP fills a profile only when it makes the folder itself.
user_gimp_folder() {
  local version profile batch=()
  version=$(gimp --version | grep -oE '[0-9]+\.[0-9]+' | sed -n 1p)
  profile=${XDG_CONFIG_HOME:-$HOME/.config}/GIMP/$version
  if [ "${version%.*}" = 2 ]; then batch=(-b '(gimp-quit 0)'); else batch=(--quit); fi
  [ -d "$profile" ] || env -u GIMP2_DIRECTORY -u GIMP3_DIRECTORY gimp-console -i -d -f "${batch[@]}" >/dev/null 2>&1
  echo "$profile/plug-ins"
}

refresh_desktop() {
  [ ! -d "$prefix/share/mime/packages" ] || $privileged update-mime-database "$prefix/share/mime" 2>/dev/null || true
  [ ! -d "$prefix/share/applications" ] || $privileged update-desktop-database "$prefix/share/applications" 2>/dev/null || true
}

# divert activate|deactivate
divert() {
  local script
  script=$(grep '/polyframe/divert$' "$data/manifest") || return 0
  [ "$privileged" = command ] || [ ! -e "$script" ] || as_root "$script" "$1"
}

remove_installed() {
  divert deactivate
  local files
  mapfile -t files <"$data/manifest"
  $privileged rm -f "${files[@]}" "$data/manifest" "$data/env.sh"
  printf '%s\n' "${files[@]%/*}" "$data" | grep -i 'polyframe' | sort -ru |
    while read -r folder; do $privileged rmdir --ignore-fail-on-non-empty "$folder"; done
}

write_user_environment() {
  {
    echo "# Lets GDAL, ImageMagick and the shell find Polyframe."
    # shellcheck disable=SC2016  # for the user's shell
    echo 'case ":$PATH:" in *":$HOME/.local/bin:"*) ;; *) export PATH="$HOME/.local/bin:$PATH" ;; esac'
    grep '/env\.sh$' "$data/manifest" | while read -r part; do echo ". '${part//\'/\'\\\'\'}'"; done
  } >"$data/env.sh"
  echo "Add this line to your shell profile, such as ~/.profile:"
  echo "  . ~/.local/share/polyframe/env.sh"
}

install_polyframe() {
  local package host hosts=() options=("-DCMAKE_INSTALL_PREFIX=$prefix")
  if [ -n "${CONDA_PREFIX:-}" ] && [ "$(command -v gdalinfo)" = "$CONDA_PREFIX/bin/gdalinfo" ]; then
    echo "This shell's GDAL is conda's. Use ./setup install --conda, or deactivate the environment first." >&2
    exit 1
  fi
  for package in polyframe-{gdal,magick,gimp,cli}; do
    if [ "$privileged" = as_root ] && is_installed "$package"; then
      echo "The package $package is installed. Remove it first, or upgrade it with ./setup package." >&2
      exit 1
    fi
  done
  for host in gdal magick gimp; do
    if has_host "$host"; then
      hosts+=("$host")
    else
      echo "Leaving out the $host plug-in, because its host is not installed."
      options+=("-DPOLYFRAME_${host^^}=OFF")
    fi
  done
  if [ "$privileged" = as_root ]; then
    need core "${hosts[@]}"
  else
    if command -v apt-get >/dev/null && [ -n "$(missing_packages core "${hosts[@]}")" ]; then
      echo "A full build needs these packages, which only root can install: $(missing_packages core "${hosts[@]}" | xargs)"
    fi
    options+=("-DPOLYFRAME_GDAL_INSTALL_DIR=$prefix/lib/polyframe/gdal" "-DPOLYFRAME_MAGICK_INSTALL_DIR=$prefix/lib/polyframe/magick")
    ! has_host gimp || options+=("-DPOLYFRAME_GIMP_INSTALL_DIR=$(user_gimp_folder)")
  fi
  compile "$build" "${options[@]}"

  [ ! -e "$data/manifest" ] || remove_installed
  $privileged cmake --install "$build"
  $privileged install -D -m 644 "$build/install_manifest.txt" "$data/manifest"
  $privileged rm "$build/install_manifest.txt"
  divert activate
  refresh_desktop
  echo "Polyframe is installed."
  [ "$privileged" = as_root ] || write_user_environment
}

uninstall_polyframe() {
  if [ ! -e "$data/manifest" ]; then
    echo "Nothing that ./setup install put in place was found." >&2
    exit 1
  fi
  remove_installed
  refresh_desktop
  echo "Polyframe is removed."
  [ "$privileged" = as_root ] || echo "Take its line out of your shell profile too."
}
