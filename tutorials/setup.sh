# shellcheck shell=bash
# Functions for the Allrun and Alltest scripts: install what is missing, and build.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

build_packages=(
    g++ cmake ninja-build ccache mold pkg-config openmpi-bin libopenmpi-dev
    libdeal.ii-dev libpetsc-real-dev libopenblas0-serial libmetis-dev libvtk9-dev libmuparser-dev
    libhdf5-openmpi-dev libtiff-dev libpng-dev libjpeg-dev zlib1g-dev
    libtrilinos-amesos-dev libtrilinos-aztecoo-dev libtrilinos-ml-dev
    libboost-dev libboost-regex-dev libboost-test-dev libboost-filesystem-dev
    libcli11-dev libeigen3-dev libfmt-dev libspdlog-dev nlohmann-json3-dev libjs-chart.js libjs-three
)

# shellcheck disable=SC2034 # for the scripts that test
test_packages=(make doxygen dpkg-dev file chromium fonts-dejavu-core)

# Installs those of the given Debian packages that are missing. Only then does it need root.
install_missing() {
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian, so these are taken to be installed: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        if [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) != installed ]]; then
            missing+=("$package")
        fi
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "Please have root run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}"
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# Builds the given targets, or all of them.
build() {
    install_missing "${build_packages[@]}"
    (
        cd "$root" || exit
        # CMake must look again for what has been installed since, such as Doxygen.
        if [[ ! -f build/build.ninja || ! -f build/configured || /var/lib/dpkg/status -nt build/configured ]]; then
            cmake --preset release >/dev/null || exit
            touch build/configured
        fi
        cmake --build --preset release --parallel "$(nproc)" --target "${@:-all}"
    )
}
