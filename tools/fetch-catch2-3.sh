#!/bin/sh
# Unpacks the source of Catch2 3 from Debian 13 into FOLDER, since Debian 12 has only Catch2 2. It
# leaves apt's own lists as they are. Usage: fetch-catch2-3.sh FOLDER
set -eu
mkdir -p "$1/lists/partial"
cd "$1"

# shellcheck disable=SC2016 # The format is apt's.
mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' | grep -m1 '/debian/$')
echo "deb-src $mirror trixie main" >sources.list
set -- -qq -o Dir::Etc::SourceList="$PWD/sources.list" -o Dir::Etc::SourceParts=- \
    -o Dir::State::Lists="$PWD/lists" -o Dir::Cache="$PWD" -o APT::Sandbox::User="$(id -un)"
apt-get "$@" update
apt-get "$@" source --download-only catch2
tar --extract --strip-components=1 --touch --file catch2_3*.orig.tar.gz
# This writes a header of settings.
cmake -S . -B configured -DBUILD_TESTING=OFF >/dev/null
