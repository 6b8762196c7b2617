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
