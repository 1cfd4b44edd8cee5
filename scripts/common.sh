# shellcheck shell=bash
# What the scripts share: paths, and installing what is missing. Sourced, never run.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# Downloads are kept outside the checkout, so that every clone shares them.
cache=${XDG_CACHE_HOME:-${HOME:-$root/build-home}/.cache}/interlock

say() { printf '%s\n' "$*" >&2; }

die() {
    say "${0##*/}: $*"
    exit 2
}

# Prints the comment that opens the running script.
usage() { sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0"; }

as_root() {
    if ((EUID == 0)); then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        die "there is no sudo here; run this as root: $*"
    fi
}

# The Debian packages listed in these sections of packages.txt.
packages_for() {
    local section
    for section; do
        sed -En "s/^$section( \[$(dpkg --print-architecture)\])?: *//p" "$root/scripts/packages.txt"
    done | tr -s ' ' '\n'
}

# Installs those packages of these sections that are missing.
install_for() {
    local package missing=()
    if ! command -v dpkg-query >/dev/null; then
        say "This is not Debian: install the packages for '$*' in scripts/packages.txt yourself."
        return
    fi
    for package in $(packages_for "$@"); do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    say "Installing ${missing[*]}"
    # Java's package fails in an image that was stripped of this folder.
    [[ -d /usr/share/man/man1 ]] || as_root mkdir -p /usr/share/man/man1
    as_root apt-get -qq update >&2 || say "The package lists could not be updated; trying with the old ones."
    as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -y -o DPkg::Lock::Timeout=300 -o Dpkg::Use-Pty=0 \
        install --no-install-recommends "${missing[@]}" >/dev/null </dev/null || die "cannot install ${missing[*]}"
}

# Prints a folder of the cache that the function FILL has filled, once for each content of the file PINS.
cached_folder() {
    local name=$1 pins=$2 fill=$3 folder
    folder=$cache/$name-$(sha256sum <"$pins" | cut -c1-12)
    mkdir -p "$cache"
    (
        flock 9
        [[ -e $folder/complete ]] && exit
        rm -rf "$folder"
        "$fill" "$folder" >&2 && touch "$folder/complete"
    ) 9>"$cache/$name.lock" || die "cannot fetch what ${pins#"$root"/} lists"
    echo "$folder"
}

fill_python() {
    say "Installing the Python packages of the tests"
    /usr/bin/python3 -m venv "$1" &&
        "$1/bin/pip" install -q --disable-pip-version-check -r "$root/tests/requirements.txt"
}

# Puts a Python with the pinned packages first on PATH.
use_python() {
    local folder
    install_for python
    folder=$(cached_folder python "$root/tests/requirements.txt" fill_python) || exit
    export PATH=$folder/bin:$PATH
}

# Debian has promtool only in the package of the Prometheus server, which installing would start.
fill_promtool() {
    mkdir -p "$1" && cd "$1" || return
    apt-get -qq download prometheus 2>/dev/null || { as_root apt-get -qq update && apt-get -qq download prometheus; }
    dpkg-deb --fsys-tarfile prometheus_*.deb | tar -x --strip-components=3 ./usr/bin/promtool && rm prometheus_*.deb
}

use_promtool() {
    local folder
    command -v promtool >/dev/null && return
    folder=$(cached_folder promtool /etc/debian_version fill_promtool) || exit
    export PATH=$folder:$PATH
}

passed=0 failed=0

# "PASSED FAILED", from a runner's closing line.
counts_in() {
    awk '{ for (i = 2; i <= NF; i++) { if ($i ~ /^passed/) p += $(i - 1); if ($i ~ /^(failed|error)/) f += $(i - 1) } }
        END { print p + 0, f + 0 }' <<<"$1"
}

# Adds a step, by its exit status and its "PASSED FAILED". A failed step counts even when it names no failure.
tally() {
    local good bad
    read -r good bad <<<"$2"
    passed=$((passed + good))
    failed=$((failed + (bad == 0 && $1 != 0 ? 1 : bad)))
}

finish() {
    echo "$passed passed, $failed failed"
    ((failed == 0 && passed > 0))
}
