# shellcheck shell=bash
# What the scripts share. Source it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

# configure PRESET [CMAKE OPTION...]. A new build folder uses Ninja if there is one.
configure() {
    if command -v ninja >/dev/null; then export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}; fi
    (cd "$root" && cmake --log-level=NOTICE --preset "$@" >/dev/null)
}

# build PRESET [TARGET...]
build() {
    (cd "$root" && cmake --build --preset "$1" ${2:+--target} "${@:2}")
}

# What programs and workspaces must keep working with, and what speeds and compile times are compared to.
# shellcheck disable=SC2034  # for the scripts that source this one
last_release=142bfc1f3fac001fa59acc7957e70c9145ce47bd

# extract COMMIT FOLDER PATH... puts those paths, as they were at the commit, into the folder.
extract() {
    git -C "$root" cat-file -e "$1^{commit}" || { echo "This needs a git clone that has commit $1" >&2 && return 1; }
    mkdir -p "$2"
    git -C "$root" archive "$1" "${@:3}" | tar -x -C "$2"
}

# python_with MODULE names a Python that has it. Debian's packages are only for Debian's own, which may not come first.
python_with() {
    if python3 -c "import $1" 2>/dev/null; then echo python3; else echo /usr/bin/python3; fi
}

# show_glm_alone FOLDER makes an include folder for a cross compiler, which must see nothing else of /usr/include.
show_glm_alone() {
    mkdir -p "$1"
    ln -sfn "$(pkg-config --variable=includedir glm)/glm" "$1/glm"
}
