# Uses every command and option of the Tcl package of release 1.0.0. Never edit this file: see README.md.

set version [package require polycleave 1.0]

proc expect {condition} {
    if {![uplevel 1 [list expr $condition]]} {error "expected $condition"}
}

proc errorCodeOf {script} {
    expect {[catch {uplevel 1 $script} message options] == 1 && $message ne ""}
    dict get $options -errorcode
}

proc hasArea {pieces area} {
    foreach ring $pieces {
        lassign [lrange $ring end-1 end] x0 y0
        foreach {x1 y1} $ring {
            set area [expr {$area - ($x0 * $y1 - $x1 * $y0) / 2.0}]
            lassign [list $x1 $y1] x0 y0
        }
    }
    expr {abs($area) < 1e-9}
}

set square {0 0 4 0 4 4 0 4}
set u {0 0 6 0 6 4 4 4 4 2 2 2 2 4 0 4}
set frame {{0 0 9 0 9 6 0 6} {{3 2} {6 2} {6 4} {3 4}}}
set bowTie {0 0 4 4 4 0 0 4}
# Only one partition of it has two rectangles.
set tee {0 0 4 0 4 1 3 1 3 2 1 2 1 1 0 1}

# ---- Methods. The count is that of the U, or 0 where the method promises none. ----

foreach {method shape count} {
    triangles triangle 6
    delaunay delaunay 6
    trapezoids trapezoid 3
    monotone monotone 0
    monotone-min monotone 1
    monotone-min-any-direction monotone 1
    rectangles-min rectangle 3
    convex convex 0
    convex-sweep convex 0
    convex-min convex 3
    convex-steiner convex 0
    convex-min-steiner convex 3
    rectangles-cover rectangle-cover 0
} {
    expect {$method in [polycleave::methods]}
    set solution [polycleave::solve -method $method $u]
    set pieces [dict get $solution pieces]
    set direction [dict get $solution direction]
    expect {[dict get $solution count] == [llength $pieces] && (!$count || $count == [llength $pieces])}
    expect {1 <= [dict get $solution lowerbound] && [dict get $solution lowerbound] <= [llength $pieces]}
    expect {![dict get $solution repaired] && $pieces eq [polycleave::partition -method $method $u]}
    expect {[polycleave::check -shape $shape -direction $direction $pieces $u] eq ""}
    expect {[polycleave::check -method $method -direction $direction $pieces $u] eq ""}
}

# ---- Read-out ----

expect {[llength [polycleave::partition {*}$frame]] == 2 && [hasArea [polycleave::partition {*}$frame] 48]}
expect {[lsort [polycleave::boxes $tee]] eq {{0 0 4 1} {1 1 3 2}}}
expect {[polycleave::boxes {-1 0 0.5 0 0.5 1 -1 1}] eq {{-1.0 0.0 0.5 1.0}}}

set mesh [polycleave::mesh -method convex-min $square]
expect {[dict get $mesh points] eq $square && [lsort [lindex [dict get $mesh pieces] 0]] eq {0 1 2 3}}

set contacts [polycleave::adjacency -method rectangles-min $tee]
set shared {}
foreach contact $contacts {
    lassign $contact piece edge neighbour stretch
    expect {$edge in {0 1 2 3} && $neighbour in [list -1 [expr {1 - $piece}]]}
    if {$neighbour != -1} {lappend shared $stretch}
}
expect {[llength $contacts] == 10 && [lsort $shared] eq {{1 1 3 1} {3 1 1 1}}}

expect {[string match *<svg*</svg>* [polycleave::svg {*}$frame]]}
expect {[polycleave::guards $square] in {{0 0} {4 0} {4 4} {0 4}}}

# ---- Options ----

foreach {passes order} {0 as-found 2 tour} {
    set solution [polycleave::solve -direction {0 1} -fairing $passes -order $order $u]
    expect {[dict get $solution count] == 2 && [dict get $solution direction] eq {0 1}}
}
expect {[llength [polycleave::partition -method convex-min -maxvertices 3 $square]] == 2}
expect {[hasArea [polycleave::partition -method convex-min -worklimit 0 $u] 20]}
# The other minimum partition has a rectangle of width 1.
expect {[lsort [polycleave::boxes -sliverwidth 2 {0 0 10 0 10 5 9 5 9 10 0 10}]] eq {{0 0 10 5} {0 5 9 10}}}

# A square that covers a triangle of area 1.5 twice.
set twice {0 0 4 0 4 4 0 4 0 0 2 1 1 2}
foreach {fill area} {non-zero 16 even-odd 14.5} {
    set solution [polycleave::solve -repair $fill $twice]
    expect {[dict get $solution repaired] && [hasArea [dict get $solution pieces] $area]}
}
expect {[lindex [errorCodeOf {polycleave::solve -repair off $twice}] 1] eq "INVALID_POLYGON"}

polycleave::partition -progress {lappend ::reports} $u
expect {[lrange $reports end-1 end] eq {8 8}}
proc stop {done total} {return -code break}
proc complain {done total} {throw {MY OWN} "stopped"}
expect {[errorCodeOf {polycleave::partition -progress stop $u}] eq {POLYCLEAVE CANCELLED}}
expect {[errorCodeOf {polycleave::partition -progress complain $u}] eq {MY OWN}}

# ---- Batches ----

lassign [polycleave::batch -method convex-min -threads 2 [list [list $u] [list $bowTie] $frame]] solved refused holed
expect {[dict get $solved count] == 3 && [dict get $solved lowerbound] == 3 && ![dict exists $solved error]}
expect {[dict get $solved direction] eq {1 0} && ![dict get $solved repaired] && [hasArea [dict get $holed pieces] 48]}
expect {[dict get $refused count] == 0 && [dict get $refused pieces] eq "" && [dict get $refused error] ne ""}
expect {[string match {POLYCLEAVE INVALID_POLYGON 0 [02] 2 2} [dict get $refused errorcode]]}

# ---- The checker ----

set straight {0 0 2 0 4 0 0 4}
set thirds {{0 0 4 0 4 4} {0 0 2 2 0 4} {2 2 4 4 0 4}}
foreach {flaw shell shape addPoints pieces} [subst {
    invalid-polygon {$bowTie} convex no {{$square}}
    out-of-range {$square} convex yes {{0 0 4 0 1e300 4}}
    not-simple {$square} monotone no {{$bowTie}}
    wrong-shape {$u} convex no {{$u}}
    added-point {$square} convex no {$thirds}
    gap {$square} convex no {{0 0 4 0 4 4}}
    overlap {$square} convex no {{$square} {0 0 4 0 4 4}}
    outside {$straight} convex yes {{$square}}
    missing-vertex {$straight} triangle no {{0 0 4 0 0 4}}
    t-junction {$square} triangle yes {$thirds}
    not-delaunay {0 0 4 -1 8 0 4 1} delaunay no {{0 0 4 -1 8 0} {0 0 8 0 4 1}}
}] {
    set fault [polycleave::check -shape $shape -addpoints $addPoints $pieces $shell]
    expect {[dict get $fault flaw] eq $flaw && [dict get $fault message] ne ""}
    set faults($flaw) $fault
}
expect {[dict get $faults(wrong-shape) piece] == 0 && [dict get $faults(wrong-shape) otherpiece] == -1}
expect {[dict get $faults(missing-vertex) point] eq {2 0}}

# ---- Errors ----

expect {[string match {POLYCLEAVE INVALID_POLYGON 0 [02] 2 2} [errorCodeOf {polycleave::partition $bowTie}]]}
expect {[lrange [errorCodeOf {polycleave::boxes {0 0 1 0 0 1}}] 0 3] eq {POLYCLEAVE NOT_RECTILINEAR 0 1}}
expect {[errorCodeOf {polycleave::partition -threads 1000000000 $u}] eq {POLYCLEAVE LIMIT_EXCEEDED}}
foreach arguments {
    {-method no-such-method} {-no-such-option 1} {-direction {0 0}} {-maxvertices 2} {-repair no-such-fill} {{0 0 1}}
} {
    expect {[errorCodeOf {polycleave::partition {*}$arguments $u}] eq {POLYCLEAVE INVALID_ARGUMENT}}
}
expect {[errorCodeOf polycleave::partition] eq {TCL WRONGARGS}}

# ---- The package ----

namespace eval user {namespace import ::polycleave::*}
expect {[user::boxes $square] eq {{0 0 4 4}} && [package vsatisfies $version 1.0]}
set safe [interp create -safe]
load {} Polycleave $safe
expect {[$safe eval [list polycleave::boxes $square]] eq {{0 0 4 4}}}
