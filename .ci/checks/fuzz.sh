#!/bin/bash
# Builds each cargo-fuzz target, and runs it from its seeds for $FUZZ_SECONDS (default 3).
set -euo pipefail

export PATH=$PATH:$PWD/target/tools/bin
cargo fuzz --version >/dev/null 2>&1 ||
  cargo install --debug cargo-fuzz --version "^0.13" --locked --root target/tools
cargo fmt --manifest-path fuzz/Cargo.toml --check
cargo fuzz build --sanitizer none --dev
# The workspace's lints cover properties.rs, which its tests include; this adds the targets.
cargo clippy --manifest-path fuzz/Cargo.toml --locked --quiet -- -D warnings

for target in $(cargo fuzz list); do
  mkdir -p "fuzz/corpus/$target"
  log=$(cargo fuzz run --sanitizer none --dev "$target" \
    "fuzz/corpus/$target" "corpus/seeds/$target" -- \
    -dict=fuzz/words.dict -seed=1 -timeout=60 -max_total_time="${FUZZ_SECONDS:-3}" 2>&1) || {
    tail -n 80 <<<"$log"
    exit 1
  }
  echo "$target: $(tail -n 1 <<<"$log")"
done
