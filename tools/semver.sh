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

# A crate that the release does not have has no promise to keep, and the binary has no API.
packages=()
for manifest in $(git ls-tree -r --name-only "$release" engine harness | grep '/Cargo.toml$'); do
  name=$(git show "$release:$manifest" | sed -n 's/^name = "\(cydiff-.*\)"$/\1/p')
  [ -z "$name" ] || packages+=(--package "$name")
done

# Whatever the version numbers say, only additions are allowed.
cargo semver-checks "${packages[@]}" --baseline-rev "$release" --release-type minor
