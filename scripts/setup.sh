#!/bin/sh
# Bring .venv up to date: gridsettle in editable form and the development tools, at the pinned versions.
set -eu
CDPATH='' cd -P -- "$(dirname -- "$0")/.."

stamp=.venv/installed-from
identity='import os, sys; print(os.path.realpath(sys.base_prefix), sys.version)'

venv_works() {
    # A virtual environment's commands name its absolute path, so a moved or copied one runs the wrong code.
    grep -qF -- "$PWD/.venv/bin/python" .venv/bin/pip 2>/dev/null &&
        .venv/bin/python -c 'import sys, pip; sys.exit(sys.version_info[:2] not in [(3, 11), (3, 12)])' 2>/dev/null
}

make_venv() {
    echo "Making .venv with $1" >&2
    rm -rf .venv
    "$1" -m venv .venv
}

if [ -n "${PYTHON:-}" ] || ! venv_works; then
    python=$(sh scripts/find-python.sh)
    if ! venv_works || [ "$("$python" -c "$identity")" != "$(.venv/bin/python -c "$identity")" ]; then
        make_venv "$python"
    fi
fi

wanted=$(cksum pyproject.toml constraints.txt)
if [ -x .venv/bin/gridsettle ] && [ "$(cat "$stamp" 2>/dev/null)" = "$wanted" ]; then
    exit 0
fi

echo "Installing gridsettle and its development tools into .venv" >&2
# The stamp is written last, so an interrupted install is taken up again.
rm -f "$stamp"
# Only these variables carry the pins to the build backend: older pips read the first, newer ones the second.
if ! PIP_CONSTRAINT=constraints.txt PIP_BUILD_CONSTRAINT=constraints.txt \
    .venv/bin/python -m pip install --quiet --disable-pip-version-check --no-compile --editable '.[dev]' >&2; then
    echo "The install failed. If pyproject.toml asks for a version that constraints.txt rules out, run: make pins" >&2
    exit 1
fi
# pip would compile on one core. Packages' own tests are never imported, and a file that fails is left as pip leaves it.
.venv/bin/python -W ignore -m compileall -qq -j 0 -x '/(tests|test)/' .venv/lib || true
printf '%s\n' "$wanted" >"$stamp"
