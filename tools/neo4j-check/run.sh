#!/usr/bin/env bash
# Usage: tools/neo4j-check/run.sh [SEED [CASES]]
# Puts generated queries to Neo4j's own static checks, offline. Needs Node.js and npm.
# $CYDIFF names the binary. The checker is installed under the user's cache folder.
set -euo pipefail

here=$(dirname "$0")
version=2.0.0-next.38
cache=${XDG_CACHE_HOME:-$HOME/.cache}/cydiff/neo4j-check-$version

if [ ! -d "$cache/node_modules/@neo4j-cypher/language-support" ]; then
  npm install --prefix "$cache" --no-audit --no-fund --ignore-scripts \
    "@neo4j-cypher/language-support@$version" >&2
fi

"${CYDIFF:-cydiff}" generate --seed "${1:-1}" --cases "${2:-500}" --dialect "$here/standard.yaml" |
  NODE_PATH=$cache/node_modules node "$here/check.cjs"
