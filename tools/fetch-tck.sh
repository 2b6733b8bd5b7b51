#!/usr/bin/env bash
# Usage: tools/fetch-tck.sh [FOLDER]
# Puts the openCypher TCK that cydiff is tested on, its features/ and graphs/, in FOLDER (default tck).
set -euo pipefail

repository=${CYDIFF_TCK_REPOSITORY:-https://github.com/opencypher/openCypher}
revision=677cbafabb8c3c5eed458fd3b1ec0daec8d67d23
folder=${1:-tck}

if [ -e "$folder" ]; then
  echo "$folder is there already, and is left as it was" >&2
  exit 2
fi
mkdir -p "$(dirname "$folder")"
scratch=$(mktemp -d "$folder.XXXXXX")
trap 'rm -rf "$scratch"' EXIT

git init -q "$scratch"
git -C "$scratch" fetch -q --depth 1 "$repository" "$revision" || {
  echo "cannot fetch $revision of $repository" >&2
  exit 1
}
git -C "$scratch" checkout -q FETCH_HEAD -- tck/features tck/graphs
mv "$scratch/tck" "$folder"
