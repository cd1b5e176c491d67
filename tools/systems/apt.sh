# shellcheck shell=bash
# An apt with its own lists and state, so that sources and foreign packages leave the system's set-up alone.

# private_apt_update FOLDER deb|deb-src ARCHITECTURE fetches the lists of the Debian archives that the system uses.
private_apt_update() {
  mkdir -p "$1"/{state/lists,cache/archives}/partial "$1/none"
  : >"$1/status"
  # shellcheck disable=SC2016  # apt expands these fields, not the shell
  apt-get indextargets --format '$(REPO_URI) $(RELEASE)' 'Origin: Debian' 'Component: main' | sort -u |
    sed "s|.*|$2 [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] & main|" >"$1/sources.list"
  if [ ! -s "$1/sources.list" ]; then
    echo "apt knows no Debian archive. This needs Debian, after apt-get update." >&2
    exit 1
  fi
  cat >"$1/apt.conf" <<TEXT
Dir::State "$1/state";
Dir::State::status "$1/status";
Dir::Cache "$1/cache";
Dir::Etc::SourceList "$1/sources.list";
Dir::Etc::SourceParts "$1/none";
APT::Architecture "$3";
#clear APT::Architectures;
APT::Architectures { "$3"; };
APT::Sandbox::User "$(id -un)";
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
TEXT
  private_apt "$1" update --error-on=any
}

# private_apt FOLDER ARGUMENTS OF APT-GET
private_apt() {
  apt-get -qq -c "$1/apt.conf" "${@:2}"
}
