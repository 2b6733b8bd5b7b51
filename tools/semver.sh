#!/usr/bin/env bash
# Usage: tools/semver.sh [REVISION]
# Fails if a program written against the release, or against REVISION, would no longer compile.
set -euo pipefail
cd "$(dirname "$0")/.."

release=${1:-93ade45}
if ! cargo semver-checks --version >/dev/null 2>&1; then
  echo "this needs cargo-semver-checks: cargo install cargo-semver-checks --locked" >&2
  exit 2
fi

work=$PWD/target/semver
rm -rf "$work/source" "$work/released" "$work/present"
mkdir -p "$work/source"
git archive "$release" | tar -xm -C "$work/source"

# Left to itself, cargo-semver-checks would build the dependencies anew for each crate.
describe() {
  rm -rf "$work/doc"
  RUSTC_BOOTSTRAP=1 RUSTDOCFLAGS="-Z unstable-options --output-format=json --cap-lints=allow \
    --document-private-items --document-hidden-items" \
    cargo doc --quiet --locked --lib --no-deps --workspace --exclude cydiff \
    --manifest-path "$1/Cargo.toml" --target-dir "$work"
  mv "$work/doc" "$work/$2"
}
describe "$work/source" released
describe . present

# A crate that the release does not have has no promise to keep. Whatever the version numbers say,
# only additions are allowed.
status=0
for crate in "$work"/released/*.json; do
  echo "== $(basename "$crate" .json)"
  cargo semver-checks --release-type minor \
    --baseline-rustdoc "$crate" --current-rustdoc "$work/present/$(basename "$crate")" || status=1
done
exit $status
