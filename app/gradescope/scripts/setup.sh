#!/usr/bin/env bash
# Gradescope runs this once, when it builds the image. The zip holds all that grading needs except
# the compiled libraries of requirements.txt, which go into the folder "installed" beside this file.
set -euo pipefail

source_dir=$(cd "$(dirname "$0")" && pwd)
[ -f "$source_dir/python.sh" ] || source_dir=/autograder/source
. "$source_dir/python.sh"

fail() {
    echo "Error: $1" >&2
    exit 1
}

rm -f "$source_dir/python.path"
find_python || fail "$TOO_OLD"
python=$("$python" -I -c 'import sys; print(sys.executable)')
echo "$python" >"$source_dir/python.path"

if ! run_module readiness 2>/dev/null; then
    if ! "$python" -m pip --version >/dev/null 2>&1; then
        { apt-get update && apt-get install -y --no-install-recommends python3-pip; } ||
            fail "$python has no pip. Choose Ubuntu 22.04 or later as the base image."
    fi
    "$python" -m pip install --quiet --disable-pip-version-check --no-cache-dir --prefer-binary \
        --upgrade --target "$source_dir/installed" -r "$source_dir/requirements.txt" ||
        fail "pip could not install requirements.txt. If the network was the cause, build again."
    run_module readiness || fail "This image cannot grade the assignment. The cause is above."
fi
"$python" -I -m compileall -q "$source_dir/lib/eigensheet" >/dev/null || true
