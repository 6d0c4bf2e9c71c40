# shellcheck shell=bash
# Finds or installs the tools that `dev` needs. Sourced from the project's root.

TRUNK_VERSION=0.21.14
SCIKIT_LEARN_VERSION=1.9.1
WASM_TARGET=wasm32-unknown-unknown
TOOL_CACHE=${DESCENT_LAB_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/descent-lab}
WASM_ENV=()

say() { printf 'dev: %s\n' "$*" >&2; }
die() { say "$*"; exit 1; }
have() { command -v "$1" >/dev/null 2>&1; }

apt_install() {
  have apt-get || die "please install these with your package manager: $*"
  local elevate=()
  if [ "$(id -u)" != 0 ]; then
    sudo -n true 2>/dev/null || die "please run: sudo apt-get update && sudo apt-get install $*"
    elevate=(sudo)
  fi
  say "installing Debian packages: $*"
  "${elevate[@]}" apt-get update -qq
  "${elevate[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@" >&2
}

rustup_has_wasm() {
  have rustup && rustup target list --installed 2>/dev/null | grep -qx "$WASM_TARGET"
}

debian_has_wasm() {
  local package
  for package in "$@"; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || return 1
  done
}

# Prefers rustup. Failing that, Debian's compiler builds the standard library for wasm.
need_rust() {
  local debian=(rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld-22)
  if ! rustup_has_wasm && ! debian_has_wasm "${debian[@]}" && have rustup; then
    say "adding the $WASM_TARGET target with rustup"
    rustup target add "$WASM_TARGET" || say "rustup cannot add it; using Debian's Rust instead"
  fi
  if rustup_has_wasm; then
    { cargo clippy -V && cargo fmt --version; } >/dev/null 2>&1 || rustup component add clippy rustfmt
    return
  fi
  have apt-get || die "please install Rust with rustup, then run this again"
  debian_has_wasm "${debian[@]}" || apt_install "${debian[@]}"
  # Cargo looks in its own bin folder for subcommands first, unless that folder is on PATH.
  local shims=$TOOL_CACHE/debian-rust tool
  mkdir -p "$shims"
  for tool in cargo rustc rustdoc rustfmt cargo-fmt cargo-clippy clippy-driver; do
    ln -sf "/usr/bin/$tool" "$shims/$tool"
  done
  export PATH="$shims:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"
  WASM_ENV=(
    RUSTC_BOOTSTRAP=1
    "CARGO_UNSTABLE_BUILD_STD=std,panic_abort"
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22
  )
}

# Runs a command with the settings that only wasm builds may see.
for_wasm() { env ${WASM_ENV[@]+"${WASM_ENV[@]}"} "$@"; }

# need_crate BINARY CRATE VERSION [cargo install flags]
need_crate() {
  local binary=$1 crate=$2 version=$3
  shift 3
  local root=$TOOL_CACHE/$crate-$version
  export PATH="$root/bin:$PATH"
  if ! "$binary" --version 2>/dev/null | grep -qF "$version"; then
    say "building $crate $version into $root (once; a few minutes)"
    (cd / && cargo install --root "$root" "$@" "$crate@$version")
  fi
}

need_node() {
  { have node && have npm; } || apt_install nodejs npm
  if ! cmp -s package-lock.json node_modules/.installed-lock.json; then
    say "installing the npm packages in package.json"
    npm ci --no-audit --no-fund >&2
    cp package-lock.json node_modules/.installed-lock.json
  fi
  export PATH="$PWD/node_modules/.bin:$PATH"
}

need_build_tools() {
  have cc || apt_install build-essential
  need_rust
  need_node
  local bindgen
  bindgen=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
  need_crate trunk trunk "$TRUNK_VERSION" --locked --debug
  CARGO_PROFILE_RELEASE_OPT_LEVEL=1 need_crate wasm-bindgen wasm-bindgen-cli "$bindgen"
  for_wasm cargo fetch --locked --quiet
}

need_chromium() {
  [ -n "${CHROMIUM:-}" ] || have chromium || have chromium-browser || have google-chrome ||
    apt_install chromium
}

need_test_tools() {
  need_chromium
  [ -n "${FIREFOX:-}" ] || have firefox-esr || have firefox || apt_install firefox-esr
  have shellcheck || apt_install shellcheck
}

# The benchmark's native baseline, in its own Python environment.
need_scikit_learn() {
  local root=$TOOL_CACHE/scikit-learn-$SCIKIT_LEARN_VERSION
  export BENCH_PYTHON=$root/bin/python
  "$BENCH_PYTHON" -c 'import sklearn' 2>/dev/null && return
  python3 -c 'import ensurepip' 2>/dev/null || apt_install python3-venv
  say "installing scikit-learn $SCIKIT_LEARN_VERSION into $root"
  python3 -m venv "$root"
  "$BENCH_PYTHON" -m pip install --quiet "scikit-learn==$SCIKIT_LEARN_VERSION"
}
