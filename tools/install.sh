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
cat >"$lib/pkgconfig/vppart.pc" <<END
prefix=${escaped_prefix:-\${pcfiledir\}/../$lib_to_prefix}
includedir=\${prefix}/include
libdir=\${prefix}/$libdir

Name: vppart
Description: $(sed -n 's/^description = "\(.*\)"/\1/p' "$root/Cargo.toml")
Version: $version
Cflags: -I\${includedir}
Libs: -L\${libdir} -lvppart
Libs.private: $SYSTEM_LIBS
END

cp "$root/tools/cmake/vppart-targets.cmake" "$lib/cmake/vppart"
for name in vppart-config.cmake vppart-config-version.cmake; do
    sed -e "s|@VERSION@|$version|" -e "s|@LIB_TO_PREFIX@|$lib_to_prefix|" \
        "$root/tools/cmake/$name.in" >"$lib/cmake/vppart/$name"
done

(cd "$tree" && find . ! -type d) | while read -r file; do
    target=$destination/${file#./}
    mkdir -p "$(dirname "$target")"
    # Writing over a library in place would crash the programs that have it loaded.
    rm -f "$target"
    cp -P "$tree/$file" "$target"
done
