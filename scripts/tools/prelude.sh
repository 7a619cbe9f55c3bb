# shellcheck shell=bash
# Sourced by each script. Moves to the repository's root, and gives the functions that install a tool when it
# is missing. Tools go under target/tools; only Debian's packages go into the system.

set -euo pipefail
[[ ${TILELP_SERVER:-/} == /* ]] || TILELP_SERVER=$PWD/$TILELP_SERVER
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

target=${CARGO_TARGET_DIR:-target}
[[ $target == /* ]] || target=$PWD/$target
tools=$target/tools
case $OSTYPE in msys* | cygwin*) exe=.exe ;; *) exe= ;; esac

heading() {
  printf '\n== %s\n' "$*"
}

fail() {
  printf '%s: %s\n' "$(basename "$0")" "$*" >&2
  exit 2
}

# run_parts "PART…" [CHOSEN…]: runs the function part_NAME for each chosen part, or for all of them.
# A part that fails does not stop the others.
run_parts() {
  local all=$1 part status failed=()
  shift
  # shellcheck disable=SC2086 # One word a part.
  (($# > 0)) || set -- $all
  for part; do
    [[ " $all " == *" $part "* ]] || fail "there is no part '$part'; the parts are: $all"
  done
  for part; do
    heading "$part"
    # Not as the condition of an `if`, where bash would ignore `set -e` inside the part.
    set +e
    (
      set -e
      "part_$part"
    )
    status=$?
    set -e
    ((status == 0)) || failed+=("$part")
  done
  if ((${#failed[@]} > 0)); then
    heading "FAILED: ${failed[*]}"
    return 1
  fi
  heading "passed: $*"
}

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# need_debian PACKAGE…
need_debian() {
  local package missing=()
  command -v dpkg-query >/dev/null || fail "this needs Debian, for the packages: $*"
  for package; do
    [[ $(dpkg-query --show --showformat '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing ${missing[*]}"
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends "${missing[@]}"
}

# need_crate CRATE VERSION FOLDER [OPTION…]: puts the crate's executable on PATH.
need_crate() {
  local crate=$1 version=$2 root=$tools/$3
  shift 3
  # A debug build is ready minutes sooner, and is fast enough for this repository.
  grep -qsF "\"$crate $version " "$root/.crates.toml" ||
    cargo install "$crate" --version "$version" --root "$root" --locked --debug "$@"
  PATH=$root/bin:$PATH
}

# need_npm FOLDER: installs the packages of the folder's lock file.
need_npm() {
  local installed=$1/node_modules/.installed-lock.json
  cmp -s "$1/package-lock.json" "$installed" && return
  command -v npm >/dev/null || fail "this needs Node 20 or later, with npm"
  (cd "$1" && npm ci --loglevel=error)
  cp "$1/package-lock.json" "$installed"
}

# need_neovim SOURCE: sets TILELP_NVIM to that Neovim. The sources are those of get-neovim.
need_neovim() {
  if [[ $1 == pypi ]]; then
    python3 -m pip --version >/dev/null 2>&1 || need_debian python3-pip
  fi
  TILELP_NVIM=$(scripts/tools/get-neovim "$tools" "$1")
  export TILELP_NVIM
}

# Sets TILELP_CODE to code-server, and TILELP_VSIX to the extension, with $TILELP_SERVER inside.
need_vscode() {
  need_debian chromium fonts-dejavu-core g++ make
  TILELP_CODE=$(scripts/tools/get-vscode "$tools")
  TILELP_VSIX=$tools/tilelp.vsix
  scripts/package-vscode "$TILELP_VSIX"
  export TILELP_CODE TILELP_VSIX
}

# need_server debug|release: builds the server and sets TILELP_SERVER, unless that already names one.
need_server() {
  if [[ -z ${TILELP_SERVER:-} ]]; then
    cargo build --locked --bin tilelp --profile "${1/debug/dev}"
    TILELP_SERVER=$target/$1/tilelp$exe
  fi
  [[ -x $TILELP_SERVER ]] || fail "TILELP_SERVER is not an executable: $TILELP_SERVER"
  export TILELP_SERVER
}

# The fuzz targets build with the versions that the product does, and with libFuzzer, which is C++.
need_fuzz_workspace() {
  need_debian g++
  cp Cargo.lock fuzz/
}
