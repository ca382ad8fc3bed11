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

# A layer: two bars that cross, and a slanted part of its own.
printf '%s\n' 'MULTIPOLYGON (((0 2, 9 2, 9 4, 0 4)), ((4 0, 6 0, 6 6, 4 6)))' '' 'POLYGON EMPTY' >cross.wkt
{ cat cross.wkt; echo 'POLYGON ((20 0, 20.1 0, 20 0.30000000000000004))'; } >layer.wkt
exits 0 --merge --method rectangles-maximal --counts cross.wkt
[ "$(cat out)" = 'part 1: 2 pieces, lower bound 2' ]
exits 1 --mer --me rectangles-min --outlines outlines.wkt --svg layer.svg layer.wkt
[ "$(grep -n 'GEOMETRYCOLLECTION EMPTY' out)" = '2:GEOMETRYCOLLECTION EMPTY' ]
grep -q 'part 2: not rectilinear' err
grep -q '2 parts, 3 pieces' err
grep -q '2 parts, 1 refused' layer.svg
grep -qx 'POLYGON ((20 0, 20.1 0, 20 0.30000000000000004, 20 0))' outlines.wkt
mv out merged.wkt
exits 1 --method rectangles-min outlines.wkt
cmp out merged.wkt
exits 0 --cut-outs - --counts --outlines outlines.wkt cross.wkt <frame.wkt
[ "$(grep -o '[0-9] [0-9]' outlines.wkt | sort -u | xargs)" = '3 2 3 4 6 2 6 4' ]
exits 0 --cut-outs cross.wkt --outlines outlines.wkt --svg layer.svg cross.wkt
[ ! -s out ]
[ ! -s outlines.wkt ]
exits 1 --cut-outs cross.wkt <mixed.wkt
grep -q 'standard input: line 2: invalid polygon: .*, at ring 0' err
exits 1 --cut-outs mixed.wkt layer.wkt
grep -q 'mixed.wkt: line 2: invalid polygon' err
[ ! -s out ]
exits 0 --repair subtract --counts --method rectangles-min <<<'POLYGON ((0 0, 9 0, 9 6, 0 6), (5 -1, 7 -1, 7 7, 5 7), (6 -1, 10 -1, 10 7, 6 7))'
[ "$(cat out)" = 'line 1: 1 piece, lower bound 1, repaired' ]
exits 2 --cut-outs frame.wkt --cut-outs cross.wkt frame.wkt
exits 2 --outlines nowhere/outlines.wkt frame.wkt

# Each format is read back, and says which row a piece came from.
for format in wkt geojson wkb; do
    exits 0 --format $format frame.wkt
    mv out pieces.$format
    exits 0 pieces.$format
    grep -q '2 polygons, 2 pieces' err
done
echo 'MULTIPOLYGON (EMPTY, ((0 0, 4 0, 0 4)), ((7 7, 8 8, 7 7))) POINT (1 2) POLYGON ((0 0, 4 0, 0 4))' >rows.wkt
exits 1 --rows --format wkb rows.wkt
[ "$(cut -f 1 out | xargs)" = '1 1 2 3' ]
grep -q 'row 2: expected a polygon' err
grep -q '2 refused' err
exits 1 --merge rows.wkt
[ ! -s out ]
exits 0 --repair subtract --counts <<<'MULTIPOLYGON (((0 0, 4 0, 0 4)), ((7 7, 8 8, 7 7)))'
grep -qx 'line 1: dropped' out
exits 1 --repair subtract <<<'MULTIPOLYGON (((7 7, 8 8, 7 7)), ((7 7, 8 8, 7 7)))'
exits 0 --format geojson </dev/null
[ "$(tr -d '\n' <out)" = '{"type":"FeatureCollection","features":[]}' ]

# The direction that was found gives the same count again.
echo 'POLYGON ((0 0, 6 0, 6 2, 2 2, 2 4, 6 4, 6 6, 0 6))' >c.wkt
exits 0 --method monotone-min-any-direction c.wkt
exits 0 --counts --direction "$(sed -n 's/^line 1: direction //p' err)" c.wkt
grep -q '1 piece' out

# Too much is refused at once, in little memory.
truncate -s 17G large.wkt
head -c 9000000 /dev/zero | tr '\0' '[' | sed 's/^/{"a":/' >deep.json
for case in large.wkt:'more than 16 GiB' deep.json:'levels of nesting' /dev/zero:'out of memory'; do
    (ulimit -v 100000 && RUNNER='' exits 2 "${case%%:*}")
    grep -q "${case#*:}" err
done

echo 'POLYGON Z ((0 7 0, 4 7 0, 0 7 3)) POLYGON ((0 0, 1 0, 0 1))' >wall.wkt
exits 1 --keep-z --method convex wall.wkt
grep -q '^GEOMETRYCOLLECTION Z (POLYGON Z ((.*4 7 0, 0 7 3' out
grep -q 'point (0.0, 0.0, NaN)' err
for case in wall.wkt:'monotone-min adds points' 'wall.wkt --merge':'a layer has no z' frame.wkt:'no point has a z'; do
    exits 2 --keep-z ${case%%:*}
    grep -q "${case#*:}" err
done

exits 0 --help
grep -q rectangles-cover out
exits 2 --method squares
grep -q convex-min-steiner err
for wrong in --direction=1 --direction=0,0 --threads=-1 --threads=9999 --order=x --format=x --sliver-width=nan --what missing.wkt . \
    --m=3 --s=3 --=3 -x --counts=1 --cut-outs=- --cut-outs=missing.wkt --threads --max-vertices=18446744073709551619; do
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
