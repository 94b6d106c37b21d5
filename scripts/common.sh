# shellcheck shell=bash
# What the scripts share. Sourcing it moves to the project's root.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

build=$(realpath -m "${ATOMESH_BUILD_DIR:-build}")
export ATOMESH=$build/atomesh

step() { printf '\n== %s\n' "$*"; }

fail() {
  printf '%s: %s\n' "${0##*/}" "$2" >&2
  exit "$1"
}

# install_packages PURPOSE...: installs what packages.txt lists for them, where it is missing.
install_packages() {
  local package purpose missing=() as_root=()
  while read -r package purpose; do
    [[ " $* " == *" $purpose "* ]] || continue
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done <scripts/packages.txt
  ((${#missing[@]})) || return 0

  if ! command -v apt-get >/dev/null; then
    step "This system has no apt-get. Assuming that it has the equivalent of: ${missing[*]}"
    return 0
  fi
  if ((EUID != 0)); then
    command -v sudo >/dev/null || fail 4 "as root, run: apt-get install ${missing[*]}"
    as_root=(sudo)
  fi
  step "Installing ${missing[*]}"
  # One unreachable repository fails the update, though the others may be enough.
  "${as_root[@]}" apt-get update -qq || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq --yes --no-install-recommends "${missing[@]}" >/dev/null ||
    fail 4 "could not install ${missing[*]}"
}

# install_python_tools: installs requirements.txt in $build/venv, unless that is up to date.
install_python_tools() {
  local venv=$build/venv
  cmp -s scripts/requirements.txt "$venv/requirements.txt" && return 0
  install_packages python
  step "Installing Python tools in $venv"
  python3 -m venv --clear "$venv" || fail 4 "python3 could not make $venv"
  "$venv/bin/pip" install --quiet --disable-pip-version-check --no-compile \
    --requirement scripts/requirements.txt || fail 4 "pip could not install scripts/requirements.txt"
  cp scripts/requirements.txt "$venv/"
}

# install_litex: adds litex/ to that venv, with LiteX and the tools for its BIOS.
install_litex() {
  install_packages boards
  install_python_tools
  step "Installing LiteX in $build/venv"
  "$build/venv/bin/pip" install --quiet --disable-pip-version-check --no-compile ./litex \
    --constraint scripts/requirements.txt --constraint scripts/litex-constraints.txt ||
    fail 4 "pip could not install litex/"
}

# build_target TARGET [CMAKE_OPTION]...
build_target() {
  step "Building $1 in $build"
  CMAKE_GENERATOR=Ninja cmake -B "$build" --log-level=WARNING -DCMAKE_UNITY_BUILD=ON "${@:2}"
  cmake --build "$build" --parallel "$(nproc)" --target "$1"
}

# build_for_checking TARGET: with the tests, and with warnings as errors.
build_for_checking() { build_target "$1" -DATOMESH_TESTS=ON -DATOMESH_WERROR=ON; }
