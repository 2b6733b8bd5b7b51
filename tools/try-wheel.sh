#!/usr/bin/env bash
# Usage: tools/try-wheel.sh WHEEL
# Installs a wheel in a new environment with no Rust on the path, and finds a fault of KGLite there.
set -euo pipefail

wheel=$(cd "$(dirname "$1")" && pwd)/$(basename "$1")
kglite=$(grep '^kglite==' "$(dirname "$0")/../adapters/requirements.txt")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

python3 -m venv venv
venv/bin/pip install -q --disable-pip-version-check "$wheel" "$kglite"
export PATH=$scratch/venv/bin:/usr/bin:/bin

python3 -c 'import importlib.resources as r; assert (r.files("cydiff_adapter") / "py.typed").is_file()'
cydiff check-adapter --engine kglite
status=0
cydiff fuzz --engine kglite --dialect opencypher --seed 1 --cases 40 --jobs 1 >output || status=$?
if [ "$status" -ne 1 ] || ! ls findings/*.feature; then
  cat output
  echo "the campaign should have saved a finding, and ended with status $status" >&2
  exit 1
fi
