#!/usr/bin/env bash
# Tests the polycleave command, whose path is the argument. RUNNER is put in front of it.
set -Eeuo pipefail
host=$(realpath "$1")
data=$(realpath "$(dirname "$0")/../data")
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
trap 'echo "$0: failed at line $LINENO ${BASH_LINENO[0]}" >&2; head -c 2000 out err >&2' ERR
cd "$work"

# Runs the host into the files out and err, and expects the exit status that is the first argument.
exits() {
    local status=0
    ${RUNNER:-} "$host" "${@:2}" >out 2>err || status=$?
    [ "$status" = "$1" ]
}

echo 'POLYGON ((0 0, 9 0, 9 6, 0 6), (3 2, 6 2, 6 4, 3 4))' >frame.wkt
{ cat frame.wkt; echo 'POLYGON ((0 0, 4 4, 4 0, 0 4))'; cat frame.wkt; } >mixed.wkt

exits 0 <frame.wkt
grep -qx 'monotone-min: 1 polygon, 2 pieces, lower bound 2, 1 proved minimum' err
mv out pieces.wkt
exits 0 --counts pieces.wkt
[ "$(grep -c '1 piece, lower bound 1' out)" = 2 ]

exits 1 --method rectangles-min --svg picture.svg mixed.wkt
[ "$(grep -n 'GEOMETRYCOLLECTION EMPTY' out)" = '2:GEOMETRYCOLLECTION EMPTY' ]
[ "$(grep -o POLYGON out | wc -l)" = 8 ]
grep -q 'line 2: invalid polygon: the edge crosses' err
grep -q '1 refused' err
grep -q '</svg>' picture.svg

exits 0 --counts --repair even-odd --max-vertices 3 --order tour --method convex --work-limit 5 mixed.wkt
grep -q 'line 1: 8 pieces' out
grep -q 'line 2: 2 pieces.*repaired' out
exits 0 --counts --direction=0,-1e9 <<<'POLYGON ((0 0, 4 0, 4 4, 2 1, 0 4))'
grep -q '2 pieces' out

exits 0 --sliver-width 0.5 "$data/ic-cells.wkt"
mv out one-thread.wkt
exits 0 --threads 3 "$data/ic-cells.wkt"
cmp out one-thread.wkt

# Hexadecimal numbers arrive bit for bit.
exits 0 --method trapezoids --direction 0.30000000000000004,1 frame.wkt
mv out decimal.wkt
exits 0 --method trapezoids --direction 0x1.3333333333334p-2,0x1 --sliver-width 0x1p-1 frame.wkt
cmp out decimal.wkt

# The shortest abbreviations of release 1.0, flags after the file, and the end of the flags.
exits 0 frame.wkt --me convex --ma=3 --max 3 --c --sv short.svg --sl 1 --d 1,0 --r off --o tour --f 1 --w 9 --t 2
grep -q '8 pieces' out
exits 0 --v
exits 0 --h
cp frame.wkt ./--counts
exits 0 -- --counts
cmp out pieces.wkt

exits 0 --help
grep -q rectangles-cover out
exits 2 --method squares
grep -q convex-min-steiner err
for wrong in --direction=1 --direction=0,0 --threads=-1 --threads=9999 --order=x --sliver-width=nan --what missing.wkt . \
    --m=3 --s=3 --=3 -x --counts=1 --threads --max-vertices=18446744073709551619; do
    exits 2 "$wrong" <frame.wkt
    [ -s err ]
    [ ! -s out ]
done
exits 2 --svg nowhere/picture.svg frame.wkt
exits 2 <<<$'\nPOLYGON ((0 0, 1 x))'
grep -q 'line 2: .*"x"' err

# The pieces overfill the pipe, so the host is still at work when the interrupt comes.
mkfifo pipe
${RUNNER:-} "$host" --method triangles --svg interrupted.svg "$data/ic-cells.wkt" >pipe 2>err &
{ read -r _; kill -INT $!; cat >out; } <pipe
status=0
wait $! || status=$?
[ "$status" = 130 ]
grep -q interrupted err
[ ! -e interrupted.svg ]

echo "polycleave command: ok"
