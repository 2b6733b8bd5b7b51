#!/bin/bash
# Tests the drivers, the adapters and the corpus on third-party engines, and lints all the Python.
set -euo pipefail

# GraphQLite needs a Python whose SQLite loads extensions, as Debian's does.
venv=$PWD/target/engines-venv
if ! cmp -s adapters/requirements.txt "$venv/requirements.txt"; then
  /usr/bin/python3 -m venv "$venv"
  "$venv/bin/pip" install -q -r adapters/requirements.txt -r bench/requirements.txt \
    ruff==0.17.8 mypy==2.5.0
  cp adapters/requirements.txt "$venv/requirements.txt"
fi
export PATH=$venv/bin:$PATH
npm install --prefix adapters --silent --no-audit --no-fund --no-package-lock --ignore-scripts

# The files in python/ are links to those in adapters/.
git ls-files -z '*.py' ':!:python/*' | xargs -0 ruff check --no-cache
git ls-files -z '*.py' ':!:python/*' | xargs -0 ruff format --no-cache --check
git ls-files -z '*.py' ':!:*/tests/*' ':!:python/*' | xargs -0 mypy --strict --cache-dir target/mypy

export CYDIFF CYDIFF_USER=root CYDIFF_PASSWORD=test-$RANDOM-$RANDOM-password
export ARCADEDB=bolt://127.0.0.1:27787 FALKORDB=falkordb://127.0.0.1:26479
trap 'kill $(jobs -p); wait' EXIT
for server in arcadedb:27787 falkordb:26479; do
  name=${server%:*} port=${server#*:}
  python3 adapters/start_server.py "$name" "$port" >"target/$name.log" 2>&1 &
  until (: <>"/dev/tcp/127.0.0.1/$port") 2>/dev/null; do
    kill -0 $! && ((SECONDS < 1200)) || { cat "target/$name.log"; exit 1; }
    sleep 0.2
  done
done

# Naming the one package would build its dependencies again, with other features.
cargo test --locked --workspace --test all -- --ignored real_servers | tee target/real-servers.log
grep -q '^test real_servers::.* ok$' target/real-servers.log
python3 -m unittest discover -s adapters/tests
