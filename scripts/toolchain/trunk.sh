# shellcheck shell=bash
# Gets Trunk, and the wasm-bindgen that it calls. They go in the tool cache, where `cargo clean` leaves them alone.

TRUNK_VERSION=$(sed -n 's/^trunk-version = "^\(.*\)"/\1/p' Trunk.toml)
BINDGEN_VERSION=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)

# version_of PROGRAM prints 0.21.14 for "trunk 0.21.14", or nothing.
version_of() { "$1" --version 2>/dev/null | sed -n '1s/^[^ ]* \([^ ]*\).*/\1/p' || true; }

# As Cargo reads ^0.21.14: the same first two numbers, and a third that is no lower.
trunk_will_do() {
  local found
  found=$(version_of trunk)
  [ "${found%.*}" = "${TRUNK_VERSION%.*}" ] && [ "${found##*.}" -ge "${TRUNK_VERSION##*.}" ] 2>/dev/null
}

# wasm-bindgen reads only what its own version wrote.
bindgen_will_do() { [ "$(version_of wasm-bindgen)" = "$BINDGEN_VERSION" ]; }

# compile_tool CRATE VERSION ROOT. These tools have little to do, so they are compiled without optimisation.
compile_tool() {
  local install=(env CARGO_PROFILE_DEV_DEBUG=false cargo install "$1" --version "$2" --debug --root "$3")
  say "compiling $1 $2 into $3 (a few minutes, once)"
  "${install[@]}" --locked >&2 && return
  # A registry's mirror may lack a version that the tool's own lock file names.
  say "trying again with the newest crates that $1 accepts"
  "${install[@]}" >&2
}

need_trunk() {
  local root=$TOOL_CACHE/trunk-$TRUNK_VERSION
  trunk_will_do && return
  export PATH="$root/bin:$PATH"
  trunk_will_do && return
  if have micromamba; then
    say "installing Trunk $TRUNK_VERSION from conda-forge into $root"
    micromamba create --yes --quiet --prefix "$root" --override-channels --channel conda-forge "trunk=$TRUNK_VERSION" >&2 &&
      return
  fi
  compile_tool trunk "$TRUNK_VERSION" "$root"
}

need_bindgen() {
  local root=$TOOL_CACHE/wasm-bindgen-$BINDGEN_VERSION
  bindgen_will_do && return
  export PATH="$root/bin:$PATH"
  bindgen_will_do || compile_tool wasm-bindgen-cli "$BINDGEN_VERSION" "$root"
}
