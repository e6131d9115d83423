#!/bin/sh
# Usage: unpack-rust.sh FOLDER
# Unpacks Debian 12's Rust compiler and the source of its standard library, which cargo can then
# build for any target. They are not installed, since they conflict with other Rust packages.
set -eu
folder=$1

# The dependency of a package whose name starts so. These names have a version in them.
dependency() {
    apt-cache depends "$1" | sed -n "s/^ *Depends: \($2.*\)/\1/p"
}

std=$(dependency libstd-rust-web-dev libstd-rust-web-)
llvm=$(dependency "$std" libllvm)
rm -rf "$folder"
mkdir -p "$folder"
cd "$folder"
apt-get download rustc-web rust-web-src libstd-rust-web-dev "$std" "$llvm"
for package in *.deb; do
    dpkg-deb --extract "$package" .
    rm "$package"
done

cat >rustc <<'END'
#!/bin/sh
usr=$(dirname "$0")/usr
LD_LIBRARY_PATH=$usr/lib/$(uname -m)-linux-gnu exec "$usr/bin/rustc" --sysroot "$usr" "$@"
END
chmod +x rustc
