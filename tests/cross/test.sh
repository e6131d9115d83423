#!/bin/sh
# Usage: test.sh TARGET FOLDER EXAMPLE...
# Builds the library for a Rust target in FOLDER, and runs its frozen sequences and the C examples
# in an emulator. Each EXAMPLE is a program built for this machine, whose output is the one wanted.
# shellcheck disable=SC2086 # Commands and flags are meant to be split into words.
set -eu
target=$1 folder=$(realpath -m "$2")
shift 2
: "${CARGO:=cargo}"
release=$folder/target/$target/release
programs=$folder/$target
mkdir -p "$programs"

case $target in
aarch64-unknown-linux-gnu)
    cc=aarch64-linux-gnu-gcc emulator="qemu-aarch64 -L /usr/aarch64-linux-gnu" suffix=
    system_libs="-lpthread -ldl -lm" shared="-L$release -Wl,-rpath,$release -lvppart -lm"
    ;;
x86_64-pc-windows-gnu)
    cc=x86_64-w64-mingw32-gcc emulator=wine suffix=.exe
    system_libs="-lkernel32 -lntdll -luserenv -lws2_32 -ldbghelp" shared=$release/libvppart.dll.a
    # A prefix links to the root folder, so in the checkout it would send cargo through every file.
    WINEPREFIX=$(mktemp -d)
    trap 'wineserver --wait; rm -rf "$WINEPREFIX"' EXIT
    # Without the overrides a new prefix offers to download Mono and Gecko.
    export WINEPREFIX WINEPATH="$programs;$release" WINEDEBUG=-all \
        WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe="
    $cc -shared -o "$programs/bcryptprimitives.dll" tests/cross/process_prng.c -ladvapi32
    ;;
*)
    echo "$target is not one of the targets that $0 knows" >&2
    exit 2
    ;;
esac

variable=CARGO_TARGET_$(echo "$target" | tr a-z- A-Z_)
export "${variable}_LINKER=$cc" "${variable}_RUNNER=$emulator"
flags="--release --target $target --target-dir $folder/target"

# Unless rustup has added the target, build its standard library from Debian's source.
if [ ! -d "$(rustc --print target-libdir --target "$target")" ]; then
    export RUSTC="$folder/rust/rustc" RUSTC_BOOTSTRAP=1
    [ -x "$RUSTC" ] || tests/cross/unpack-rust.sh "$folder/rust"
    flags="$flags -Zbuild-std"
    if [ "$suffix" = .exe ]; then
        # MinGW's programs start and end with these, which cargo does not build.
        libraries=$("$RUSTC" --print target-libdir --target "$target")
        mkdir -p "$libraries"
        for object in rsbegin rsend; do
            "$RUSTC" --target "$target" --emit obj -o "$libraries/$object.o" \
                "$folder/rust/usr/lib/rustlib/src/rust/library/rtstartup/$object.rs"
        done
    fi
fi

$CARGO build $flags --lib --test frozen
$CARGO test $flags --test frozen

# Builds a C file against the static and the shared library, and runs each. Windows's line ends
# aside, they must print what is in `expected`.
run() {
    for link in static shared; do
        program=$programs/$(basename "$1" .c)-$link$suffix
        libs=$shared
        [ $link = shared ] || libs="$release/libvppart.a $system_libs"
        echo "$emulator $program"
        $cc -std=c99 -pedantic -Wall -Wextra -Werror -O2 -Iinclude "$1" -o "$program" $libs
        $emulator "$program" >"$programs/output" || { cat "$programs/output" && exit 1; }
        # Each C library has a `rand` of its own.
        grep -q 'rand()' "$1" || tr -d '\r' <"$programs/output" | diff "$programs/expected" -
    done
}

export VPPART_SEED=42
for example; do
    "$example" >"$programs/expected"
    run "c_examples/$(basename "$example").c"
done
: >"$programs/expected"
run tests/cross/float_mode.c
echo "$target: passed"
