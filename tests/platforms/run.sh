#!/usr/bin/env bash
# run.sh FOLDER PLATFORM...: what `make test-platforms` runs, with its tools and builds in FOLDER.
# It needs Debian on x86-64, and micromamba.
set -Eeuo pipefail
trap 'echo "$0: failed at line $LINENO" >&2' ERR
here=$(realpath "$(dirname "$0")")
work=$1
shift

install_packages() {
    local missing=() package as_root
    for package; do
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    as_root=$([ "$(id -u)" = 0 ] || echo sudo)
    $as_root apt-get update -q
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends "${missing[@]}"
}

# Installs packages of conda-forge into the folder of the first argument.
fetch() {
    [ -d "$work/$1/lib" ] || micromamba create -qy -p "$work/$1" -c conda-forge "${@:2}"
}

# Installs the tree with CMake, and runs the tests of this folder against it.
# The arguments are CMake's name for the system, the processor, the compilers' prefix, and the emulator's command.
build_and_test() {
    install_packages cmake
    # conda-forge lacks Rust's standard library for these targets, so it is built from its source.
    fetch rust rust=1.96 rust-src=1.96
    export RUSTC=$work/rust/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std
    # A quick build, in which a sum that outgrows a short word is caught.
    export CARGO_PROFILE_RELEASE_{OPT_LEVEL=1,LTO=off,CODEGEN_UNITS=4,OVERFLOW_CHECKS=true}

    local folder=$work/$platform emulator
    emulator=$(IFS=';' && echo "${*:4}")
    local cross=(-DCMAKE_SYSTEM_NAME="$1" -DCMAKE_SYSTEM_PROCESSOR="$2" -DCMAKE_C_COMPILER="$3-gcc")
    cmake -S "$here/../.." -B "$folder/build" "${cross[@]}" -DCMAKE_C_FLAGS='-Wall -Wextra -Wconversion -Werror' \
        -DCMAKE_FIND_ROOT_PATH="/usr/$3" -DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY \
        -DPOLYCLEAVE_CARGO="$work/rust/bin/cargo" -DPOLYCLEAVE_TARGET_DIR="$work/cargo"
    cmake --build "$folder/build"
    rm -rf "$folder/tree"
    cmake --install "$folder/build" --prefix "$folder/tree" >/dev/null
    cmake -S "$here" -B "$folder/tests" "${cross[@]}" -DCMAKE_CXX_COMPILER="$3-g++" \
        -DCMAKE_CROSSCOMPILING_EMULATOR="$emulator" -Dpolycleave_DIR="$folder/tree/lib/cmake/polycleave"
    cmake --build "$folder/tests" --parallel "$(nproc)"
    ctest --test-dir "$folder/tests" --output-on-failure --timeout 900 --parallel "$(nproc)"
}

windows() {
    install_packages g++-mingw-w64-x86-64-posix wine wine64
    export WINEPREFIX=$work/windows/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe=' LC_ALL=C.UTF-8
    mkdir -p "$WINEPREFIX"
    # One server for the whole run, which would otherwise start anew for each test and hold its pipes open.
    wineserver --persistent
    trap 'wineserver --kill' EXIT
    wineboot --init >/dev/null 2>&1
    local library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
    [ -e "$library" ] || x86_64-w64-mingw32-gcc -shared -o "$library" "$here/process-prng.c"
    build_and_test Windows x86_64 x86_64-w64-mingw32 wine
}

arm64() {
    install_packages g++-aarch64-linux-gnu qemu-user
    build_and_test Linux aarch64 aarch64-linux-gnu qemu-aarch64 -L /usr/aarch64-linux-gnu
}

x86() {
    install_packages g++-i686-linux-gnu
    build_and_test Linux i686 i686-linux-gnu /usr/i686-linux-gnu/lib/ld-linux.so.2 --library-path /usr/i686-linux-gnu/lib
}

# The archive and the wheel: under glibc 2.28 itself, and called from Java and from Node.
hosts() {
    local tree=$POLYCLEAVE_TREE old=$POLYCLEAVE_SYSROOT/lib64 samples=$here/../../examples-c expected='2 pieces, lower bound 2'
    local library=$tree/lib/libpolycleave.so
    # The system's own libgcc_s needs a later glibc.
    fetch gcc libgcc
    LD_BIND_NOW=1 LD_PRELOAD=$(find "$tree/lib" -name '*.so' -printf '%p:') \
        "$old/ld-linux-x86-64.so.2" --library-path "$old:$work/gcc/lib" \
        "$tree/bin/polycleave" --threads 2 --counts "$here/../data/ic-cells.wkt" >/dev/null

    [ -x "$work/venv/bin/auditwheel" ] || { python3 -m venv "$work/venv" && "$work/venv/bin/pip" install -q auditwheel; }
    local wheel=("$work"/../polycleave-*.whl)
    local tag=${wheel[0]##*-}
    [[ $tag =~ ^manylinux_2_([0-9]+)_ && ${BASH_REMATCH[1]} -le 28 ]]
    "$work/venv/bin/auditwheel" show "${wheel[0]}" | tr '\n' ' ' | grep -F "following platform tag: \"${tag%.whl}\"" >/dev/null

    fetch java 'openjdk>=22'
    "$work/java/bin/java" --enable-native-access=ALL-UNNAMED "$samples/Sample.java" "$library" | grep -x "$expected"
    command -v npm >/dev/null || install_packages npm
    [ -d "$work/node/node_modules/koffi" ] || npm install --silent --prefix "$work/node" koffi@3
    NODE_PATH=$work/node/node_modules node "$samples/sample.cjs" "$library" | grep -x "$expected"
}

for platform; do
    case $platform in
    windows | arm64 | x86 | hosts) printf '\n== %s (%d s)\n' "$platform" "$SECONDS" ;;
    *) echo "$0: no platform is called $platform" >&2 && exit 2 ;;
    esac
    ("$platform")
done
