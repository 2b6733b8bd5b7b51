#!/usr/bin/env bash
# The wheel installs, and finds a real engine's fault. It holds the dev profile's binary.
set -euo pipefail

venv=target/maturin-venv
[ -x $venv/bin/maturin ] || { python3 -m venv $venv && $venv/bin/pip install -q maturin==1.16.0; }

rm -rf target/wheels
$venv/bin/maturin build --profile dev --strip=false --compression-method stored
tools/try-wheel.sh target/wheels/*.whl
