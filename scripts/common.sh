# shellcheck shell=bash
# What the scripts share. Installing and building write only to standard error, and fail with status 2.
set -euo pipefail

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)

# packages_in GROUP...: their packages in packages.txt, one a line.
packages_in() {
  local group
  for group; do
    awk -v group="$group" '!/^#/ && $2 == group { print $1 }' "$root/scripts/packages.txt"
  done
}

has_apt() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

# name_packages PACKAGE...: tells the user what to install by hand.
name_packages() {
  echo "tenon needs these Debian packages, or their equivalents on this system:" >&2
  printf '  %s\n' "$@" >&2
}

# install_missing GROUP...: installs what is missing of them. Without apt, it names them if the script later fails to
# configure the build.
install_missing() {
  mapfile -t needed < <(packages_in "$@")
  has_apt || return 0

  local installed missing as_root=()
  installed=$(dpkg-query --show --showformat='${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p')
  mapfile -t missing < <(printf '%s\n' "${needed[@]}" | grep -vxFf <(echo "$installed"))
  ((${#missing[@]} > 0)) || return 0

  ((EUID == 0)) || as_root=(sudo)
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq </dev/null >&2 || true # one dead source need not stop the rest
  if ! "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" </dev/null >&2; then
    name_packages "${missing[@]}"
    exit 2
  fi
}

# configure PRESET ON|OFF: makes build/PRESET ready, with the tests if ON. A build that has the tests keeps them.
configure() {
  local folder=$root/build/$1
  if [[ -f $folder/build.ninja ]]; then
    [[ $2 == ON ]] && ! grep -qx 'TENON_BUILD_TESTS:BOOL=ON' "$folder/CMakeCache.txt" || return 0
  fi
  if ! cmake -S "$root" --preset "$1" -DTENON_BUILD_TESTS="$2" --log-level=WARNING </dev/null >&2; then
    rm -f "$folder/build.ninja"
    name_packages "${needed[@]}"
    exit 2
  fi
}

# build PRESET TARGET: silent if it is up to date.
build() {
  ninja -C "$root/build/$1" -j "$(getconf _NPROCESSORS_ONLN)" "$2" </dev/null |
    awk '!/^ninja: (Entering directory|no work to do)|Re-checking globbed directories/ { print; fflush() }' >&2 ||
    exit 2
}

# run_python_with NAME GROUP REQUIREMENTS ARGUMENT...: replaces the script with Python, in an environment of that name in
# the user's cache. On first use it installs the group of Debian packages, and the blank-separated PyPI requirements.
run_python_with() {
  local tools=${XDG_CACHE_HOME:-$HOME/.cache}/tenon/$1 requirements
  read -ra requirements <<<"$3"
  mkdir -p "$tools"
  {
    flock 9 # tests run side by side
    if [[ ! -e $tools/installed ]]; then
      install_missing "$2"
      python3 -m venv "$tools"
      "$tools/bin/pip" install --quiet --no-compile "${requirements[@]}" >&2
      touch "$tools/installed"
    fi
  } 9>"$tools/lock"
  PYTHONPYCACHEPREFIX=$tools/compiled exec "$tools/bin/python" "${@:4}"
}
