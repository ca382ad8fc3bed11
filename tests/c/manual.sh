#!/usr/bin/env bash
# Builds and runs the C programs of the manual, and replays its shell sessions with the host that is the argument.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

awk -v work="$work" '/^```c$/ { file = work "/" ++count ".c"; next } /^```/ { file = "" } file { print > file }' \
    docs/c.md docs/faces.md docs/layers.md README.md
for program in "$work"/*.c; do
    $COMPILE -o "$work/program" "$program" $LINK
    "$work/program" >/dev/null
done

awk '/^```console$/ { inside = 1; next } /^```/ { inside = 0 } inside' docs/command-line.md >"$work/session"
[ -s "$work/session" ]
PATH=$(dirname "$(realpath "$1")"):$PATH
cd "$work"
sed -n 's/^\$ //p' session | while IFS= read -r command; do
    echo "\$ $command"
    bash -c "$command" 2>&1 </dev/null || true
done | diff session -

echo "samples of the manual: ok"
