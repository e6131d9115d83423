#!/bin/sh
# Usage: build-coverage.sh FOLDER
# Makes libvppart-coverage.a there. It is one object, so that a program has all its hooks or none.
# shellcheck disable=SC2086 # Commands and flags are meant to be split into words.
set -eu
: "${CC:=cc}" "${AR:=ar}" "${WARNINGS:=}"
object=$1/vppart-coverage.o

# The user's own flags are left out: the hooks must not be instrumented themselves.
$CC -std=gnu99 -O2 -fPIC -fno-builtin $WARNINGS -r -nostdlib -o "$object" \
    "$(dirname "$0")"/../bindings/coverage/*.c
rm -f "$1/libvppart-coverage.a"
$AR rcs "$1/libvppart-coverage.a" "$object"
rm "$object"
