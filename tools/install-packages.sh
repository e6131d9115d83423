#!/bin/sh
# Usage: install-packages.sh [LIST]
# Installs those of the Debian packages that the tests need and the machine lacks.
set -eu
list=${1:-$(dirname "$0")/debian-packages.txt}

if ! command -v dpkg-query >/dev/null; then
    echo "Not a Debian system: install the equivalents of the packages in $list yourself." >&2
    exit 0
fi

set --
while read -r package; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
        set -- "$@" "$package"
done <"$list"
# Node often comes from elsewhere, and Debian's would conflict with it.
command -v npm >/dev/null || set -- "$@" nodejs npm
[ $# -gt 0 ] || exit 0

sudo=
[ "$(id -u)" = 0 ] || sudo=sudo
$sudo apt-get update
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "$@"
