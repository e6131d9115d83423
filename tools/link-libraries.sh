#!/bin/sh
# Usage: link-libraries.sh ARCHIVE FOLDER VERSION
# Makes the static and the shared library for installation from the archive that cargo built.
#
# Cargo's archive exposes Rust's runtime, which collides with that of a Rust library from another
# compiler or one built with LTO. Its shared library has no soname, and one set from build.rs
# would break programs that link it in target/ and pass on to every cdylib that uses the crate.
# shellcheck disable=SC2086 # Commands and flags are meant to be split into words.
set -eu
archive=$1 folder=$2 version=$3
major=${version%%.*}
: "${CC:=cc}" "${AR:=ar}" "${OBJCOPY:=objcopy}" "${LDFLAGS:=}" "${SYSTEM_LIBS?}"

if [ "$(uname)" = Darwin ]; then
    shared=libvppart.$version.dylib soname=libvppart.$major.dylib link=libvppart.dylib
    cp "$archive" "$folder/libvppart.a"
    $CC -dynamiclib $LDFLAGS -o "$folder/$shared" -Wl,-force_load "$archive" -Wl,-dead_strip \
        '-Wl,-exported_symbol,_vppart_*' -install_name "@rpath/$soname" -current_version "$version"
else
    shared=libvppart.so.$version soname=libvppart.so.$major link=libvppart.so
    object=$folder/vppart.o
    roots=$(grep -o 'vppart_[a-z0-9_]*(' "$(dirname "$0")/../include/vppart.h" |
        sed 's/\(.*\)(/-Wl,-u,\1/')
    $CC -r -nostdlib -o "$object" -Wl,--gc-sections $roots "$archive"
    # A section left in a group could give way to its namesake from another Rust library.
    $OBJCOPY --wildcard --keep-global-symbol='vppart_*' --strip-unneeded \
        --remove-section=.group --remove-section='.llvm*' "$object"
    $AR rcs "$folder/libvppart.a" "$object"
    $CC -shared $LDFLAGS -o "$folder/$shared" "$object" -Wl,-soname,"$soname" \
        -Wl,-z,defs,-z,relro,-z,now,-z,noexecstack -Wl,--as-needed $SYSTEM_LIBS
    rm "$object"
fi
ln -s "$shared" "$folder/$soname"
ln -s "$soname" "$folder/$link"
