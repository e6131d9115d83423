#!/bin/sh
# Usage: install.sh ARCHIVE      installs, given the archive that cargo built
#        install.sh --uninstall
#        install.sh --version
# PREFIX, LIBDIR and DESTDIR say where. Without a PREFIX, the tree in DESTDIR may be moved anywhere.
set -eu
umask 022
root=$(dirname "$0")/..
version=$(sed -n 's/^version = "\(.*\)"/\1/p' "$root/Cargo.toml" | head -n 1)

fail() {
    echo "$*" >&2
    exit 1
}

if [ "$1" = --version ]; then
    echo "$version"
    exit
fi

: "${PREFIX:=}" "${DESTDIR:=}" "${LIBDIR:=lib}"
[ -n "$PREFIX$DESTDIR" ] || fail "PREFIX is empty; it must be an absolute path such as /usr/local"
case $PREFIX in
    '' | /*) ;;
    *) fail "PREFIX is $PREFIX; it must be an absolute path" ;;
esac
libdir=${LIBDIR%/}
[ -z "$PREFIX" ] || libdir=${libdir#"${PREFIX%/}"/}
case /$libdir/ in
    *//* | */./* | */../*) fail "LIBDIR is $LIBDIR; it must name a folder in PREFIX, such as lib64" ;;
esac
destination=$DESTDIR${PREFIX%/}
headers=$(cd "$root" && find include -type f)

if [ "$1" = --uninstall ]; then
    for header in $headers; do rm -f "$destination/$header"; done
    lib=$destination/$libdir
    for name in a so "so.${version%%.*}" "so.$version" dylib "${version%%.*}.dylib" "$version.dylib"; do
        rm -f "$lib/libvppart.$name"
    done
    rm -f "$lib/libvppart-coverage.a" "$lib/pkgconfig/vppart-coverage.pc"
    rm -f "$lib/pkgconfig/vppart.pc" "$lib"/cmake/vppart/vppart-*.cmake
    rmdir "$lib/cmake/vppart" "$destination/include/vppart/assertions" \
        "$destination/include/vppart/drawn" "$destination/include/vppart" 2>/dev/null || true
    exit
fi

[ -f "$1" ] || fail "$1 is missing: run make first, with cargo on the PATH"

# What `rustc --print native-static-libs` lists, less what every C compiler adds by itself.
case $(uname) in
    Linux) SYSTEM_LIBS='-lutil -lrt -lpthread -lm -ldl' ;;
    *) SYSTEM_LIBS='-lpthread -lm' ;;
esac
export SYSTEM_LIBS

# All is made aside first, so that a failure leaves an earlier installation whole.
tree=$(mktemp -d)
trap 'rm -rf "$tree"' EXIT
lib=$tree/$libdir
mkdir -p "$lib/pkgconfig" "$lib/cmake/vppart"
cp -R "$root/include" "$tree"
"$root/tools/link-libraries.sh" "$1" "$lib" "$version"

lib_to_prefix=$(echo "$libdir" | sed 's|[^/][^/]*|..|g')
escaped_prefix=$(printf %s "$PREFIX" | sed "s/[ #\"'\\\\]/\\\\&/g")
pc_prefix=${escaped_prefix:-\${pcfiledir\}/../$lib_to_prefix}
cat >"$lib/pkgconfig/vppart.pc" <<END
prefix=$pc_prefix
includedir=\${prefix}/include
libdir=\${prefix}/$libdir

Name: vppart
Description: $(sed -n 's/^description = "\(.*\)"/\1/p' "$root/Cargo.toml")
Version: $version
Cflags: -I\${includedir}
Libs: -L\${libdir} -lvppart
Libs.private: $SYSTEM_LIBS
END

coverage_flags=$(xargs <"$root/bindings/coverage/flags.txt")
if [ "$(uname)" = Linux ]; then
    "$root/tools/build-coverage.sh" "$lib"
    # Without -u, a program in which nothing is instrumented would lack the module, and not be told.
    link_flag=-Wl,-u,vppart_coverage_trace_1
    sancov=-Cllvm-args=-sanitizer-coverage
    cat >"$lib/pkgconfig/vppart-coverage.pc" <<END
prefix=$pc_prefix
libdir=\${prefix}/$libdir
rustflags=-Cpasses=sancov-module $sancov-level=3 $sancov-trace-pc $sancov-trace-compares -Clink-arg=$link_flag -Clink-arg=\${libdir}/libvppart-coverage.a

Name: vppart-coverage
Description: vppart, with its search guided by the branches and comparisons of the code under test
Version: $version
Requires: vppart
Cflags: $coverage_flags
Libs: $link_flag -L\${libdir} -lvppart-coverage -lpthread -ldl
END
fi

cp "$root/tools/cmake/vppart-targets.cmake" "$lib/cmake/vppart"
for name in vppart-config.cmake vppart-config-version.cmake; do
    sed -e "s|@VERSION@|$version|" -e "s|@LIB_TO_PREFIX@|$lib_to_prefix|" \
        -e "s|@COVERAGE_FLAGS@|$coverage_flags|" "$root/tools/cmake/$name.in" >"$lib/cmake/vppart/$name"
done

(cd "$tree" && find . ! -type d) | while read -r file; do
    target=$destination/${file#./}
    mkdir -p "$(dirname "$target")"
    # Writing over a library in place would crash the programs that have it loaded.
    rm -f "$target"
    cp -P "$tree/$file" "$target"
done
