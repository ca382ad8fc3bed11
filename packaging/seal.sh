#!/bin/sh
# seal.sh HEADER ARCHIVE OBJECT, with GNU's LD and OBJCOPY for ELF.
# Cargo's archive exposes all of Rust's runtime, which would clash with any other Rust library in the same program.
# So it becomes one object, in which only the functions of the header are visible.
set -eu
sed -n 's/^[A-Za-z].*[ *]\(pcv_[a-z0-9_]*\)(.*/--require-defined=\1/p' "$1" >"$3.roots"
$LD -r --gc-sections --force-group-allocation @"$3.roots" -o "$3" "$2"
$OBJCOPY --wildcard --keep-global-symbol='pcv_*' --remove-section='.llvm*' --strip-debug --strip-unneeded "$3"
