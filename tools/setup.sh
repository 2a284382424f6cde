#!/bin/sh
# What `make setup` runs: make .venv in this folder and install the pinned versions, from wheels.
# With the argument `cluster` it adds Slurm's plugin. docs/install.md describes its variables.
# This is plain POSIX shell, since it must run on a Mac, and before any Python has been found.
set -eu

# Newest first. immutables, which Snakemake needs, has no wheel for a later Python.
VERSIONS="3.13 3.12 3.11"
VERSIONS_IF_COMPILED="3.14 3.15"
# Published only as source, but pure Python, so no compiler runs.
PURE_SOURCES="connection-pool"
LOG=.venv/setup.log
: "${PYTHON:=}" "${COMPILE:=}" "${PINNED:=yes}"

fail() {
    printf '%s\n' "$*" >&2
    exit 2
}

# Prints, say, 3.13. PyPy and builds without the global lock take other wheels, and get other names.
version_of() {
    "$1" -c '
import platform, sys
kind = platform.python_implementation().replace("CPython", "")
flags = getattr(sys, "abiflags", "").replace("m", "")
print("%s%d.%d%s" % ((kind,) + sys.version_info[:2] + (flags,)))' 2>/dev/null </dev/null
}

is_supported() {
    case " $VERSIONS " in *" $1 "*) return 0 ;; esac
    case " $COMPILE " in *" immutables "*) needs_compiler "$1" ;; *) return 1 ;; esac
}

needs_compiler() {
    case " $VERSIONS_IF_COMPILED " in *" $1 "*) ;; *) return 1 ;; esac
    # On Intel Macs numba has no wheel for these either.
    [ "$(uname -sm)" != "Darwin x86_64" ]
}

# Sets `python` to the first of these programs that will do.
take_first() {
    for python; do
        version=$(version_of "$python") || continue
        if is_supported "$version"; then return 0; fi
        if needs_compiler "$version"; then too_new=$version; fi
        seen=${seen:-$version}
    done
    return 1
}

search_for_python() {
    take_first python3 && return 0
    for wanted in $VERSIONS $VERSIONS_IF_COMPILED; do
        take_first "python$wanted" "${PYENV_ROOT:-${HOME:-}/.pyenv}/versions/$wanted".*/bin/python \
            "$(uv python find --system --no-project "$wanted" 2>/dev/null)" && return 0
    done
    take_first python
}

choose_python() {
    seen='' too_new='' or_compile=''
    if [ -z "$PYTHON" ]; then
        search_for_python && return 0
        found="found ${seen:-none}" again="make"
    else
        # PYTHON is a path, which may have spaces, or else a command such as `arch -arm64 python3`.
        take_first "$(command -v "$PYTHON" ||
            sh -c "$PYTHON -c 'import sys; print(sys.executable)'" 2>/dev/null)" && return 0
        found="PYTHON=$PYTHON is ${seen:-no working Python}" again="make PYTHON=python${VERSIONS%% *}"
    fi
    [ -z "$too_new" ] ||
        or_compile=" To use $too_new, which needs a C compiler, add COMPILE=immutables to your command."
    fail "macrofin needs Python ${VERSIONS##* } to ${VERSIONS%% *}, but $found." \
        "Install ${VERSIONS%% *}, from python.org or by \`uv python install ${VERSIONS%% *}\`," \
        "and run \`$again\`.$or_compile"
}

# Either way the environment gets pip, for whatever the user wants to add.
create_environment() {
    choose_python
    echo "Creating .venv with Python $version"
    python=$("$python" -c 'import sys; print(sys.executable)')
    # .venv may itself be active. Its Python is about to go, so take the one behind it.
    case $python in "$PWD"/.venv/* | "$(pwd -P)"/.venv/*)
        python=$("$python" -c 'import os, sys; print(os.path.realpath(sys.executable))') ;;
    esac
    uv venv --quiet --clear --seed --no-project --python "$python" .venv >/dev/null 2>&1 ||
        said=$("$python" -m venv --clear .venv 2>&1) ||
        case $said in
        *ensurepip*) fail "This Python lacks ensurepip. Install python$version-venv, or uv, and run \`make\`." ;;
        *) fail "Cannot create .venv: $(printf '%s\n' "$said" | tail -n 1)" ;;
        esac
    pwd -P >.venv/folder
}

pip_install() { .venv/bin/python -m pip install --disable-pip-version-check --no-compile "$@"; }

uv_install() {
    if [ ! -x .venv/bin/uv ] && ! command -v uv >/dev/null; then
        pip_install --only-binary :all: --retries 1 --constraint requirements.txt uv || return 1
    fi
    PATH="$PWD/.venv/bin:$PATH" uv pip install --python .venv/bin/python "$@"
}

# pip is the second try, since uv reads neither pip's settings nor the system's certificates.
install_wheels() {
    set -- --only-binary :all: "$@"
    for name in $PURE_SOURCES $COMPILE; do set -- "$@" --no-binary "$name"; done
    uv_install "$@" >"$LOG" 2>&1 || pip_install "$@" >"$LOG.pip" 2>&1 || explain_failure
    # Every job is a new interpreter, and uv leaves no bytecode. The libraries' own tests are half
    # of the work. A file that does not compile is one that nothing imports.
    .venv/bin/python -m compileall -qq -j 0 -x '/tests/' .venv/lib src >>"$LOG" 2>&1 || true
}

explain_failure() {
    missing=$(sed -n 's/.*No matching distribution found for \([^ ;]*\).*/\1/p' "$LOG.pip" | tail -n 1)
    if grep -q 'Retrying (' "$LOG.pip"; then
        cause="Cannot reach the package index. Check the network or proxy, and run \`make\` again."
    elif [ -n "$missing" ]; then
        cause="There is no wheel of $missing for Python $(version_of .venv/bin/python) on this system."
        [ "$PINNED" = no ] || cause="$cause Run \`make PINNED=no\` to take versions that have one."
    else
        cause="The installation failed: $(grep -i 'error' "$LOG.pip" | tail -n 1 | sed 's/\.$//')."
    fi
    cat "$LOG.pip" >>"$LOG"
    fail "$cause Details are in $LOG."
}

# What the set-up depends on. Contents count, not dates, so `git checkout` reinstalls nothing.
wanted_state() {
    cat requirements.txt
    grep '^version' pyproject.toml
}

case $(uname -s) in MINGW* | MSYS* | CYGWIN*)
    fail "On Windows, run \`wsl --install\`, and then clone and make macrofin inside WSL." ;;
esac

# An environment stops working when its folder moves or its Python goes, so it is then made anew.
# So is one that was never finished, as the user may since have installed a better Python.
if ! { pwd -P | cmp -s - .venv/folder && [ -x .venv/bin/python ] && [ -e .venv/installed ]; }; then
    create_environment
fi

if ! wanted_state | cmp -s - .venv/installed; then
    [ ! -e .venv/installed ] || : >.venv/installed
    [ -z "$COMPILE" ] || echo "Compiling from source: $COMPILE"
    if [ "$PINNED" = no ]; then
        echo "Installing the newest versions that have wheels, not the tested ones"
        install_wheels --editable '.[dev]'
    else
        echo "Installing the versions in requirements.txt"
        install_wheels --requirement requirements.txt --editable .
    fi
    wanted_state >.venv/installed
fi

if [ "${1:-}" = cluster ]; then
    if [ "$PINNED" = no ]; then
        install_wheels --editable '.[cluster]'
    else
        install_wheels --requirement requirements-cluster.txt
    fi
fi
