#!/usr/bin/env bash
# Runs every fuzz target: fuzz.sh guided|unguided DURATION
# Guidance needs every dependency compiled again with instrumentation, which takes minutes.
set -euo pipefail
cd "$(dirname "$0")/.."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

grep -r --include '*_test.go' -o '^func Fuzz[A-Za-z0-9]*' internal | while IFS=: read -r file declaration; do
  target=${declaration#func }
  echo "$target in $(dirname "$file")"
  (
    cd "$(dirname "$file")"
    if [ "$1" = guided ]; then
      go test -run '^$' -fuzz "^$target\$" -fuzztime "$2"
    else
      go test -c -o "$work/test"
      "$work/test" -test.run '^$' -test.fuzz "^$target\$" -test.fuzztime "$2" -test.fuzzcachedir "$work/cache"
    fi
  )
done
