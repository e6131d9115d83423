#!/bin/sh
# Usage: conda-install.sh FOLDER PACKAGE...
# Installs packages of conda-forge in FOLDER, unless they are there. If it cannot, it says that their
# tests are skipped, and fails.
set -eu
folder=$1
shift

if [ "$(cat "$folder/installed" 2>/dev/null)" = "$*" ]; then
    exit 0
fi

why="none of micromamba, mamba and conda is on the PATH"
for tool in micromamba mamba conda; do
    if command -v "$tool" >/dev/null; then
        rm -rf "$folder"
        if "$tool" create --quiet --yes --prefix "$folder" -c conda-forge "$@"; then
            echo "$*" >"$folder/installed"
            exit 0
        fi
        why="$tool could not install them"
        break
    fi
done
echo "Skipped the tests with $* from conda-forge: $why."
exit 1
