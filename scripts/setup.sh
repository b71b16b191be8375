# shellcheck shell=bash
# The set-up that the scripts share. Source it. It writes only to stderr, reads nothing from stdin,
# and leaves the working directory alone.
#
#   PRU_BUILD_DIR   the build tree (default: build/ in the checkout)
#   PRU_JOBS        parallel jobs (default: one a core, and at most one for each 1.5 GB of memory)
#   PRU_NO_INSTALL  if not empty, packages are neither checked nor installed

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$(realpath -ms "${PRU_BUILD_DIR:-$root/build}")
# shellcheck disable=SC2034 # For the scripts that source this.
release=0863d674f6f2a29a35382315c47bfde53731acb7 # The first, whose users we must not break.

die() {
  echo "$0: $*" >&2
  exit 2
}

job_count() {
  local cores bytes limit
  cores=$(nproc)
  bytes=$(($(getconf _PHYS_PAGES) * $(getconf PAGESIZE)))
  limit=$(cat /sys/fs/cgroup/memory.max 2>/dev/null || true)
  if [[ $limit =~ ^[0-9]+$ ]] && ((limit < bytes)); then bytes=$limit; fi
  limit=$((bytes / 1500000000))
  echo "${PRU_JOBS:-$((limit < 1 ? 1 : limit < cores ? limit : cores))}"
}

# missing_packages GROUP...: those of packages.txt that are not installed. The default group is run.
missing_packages() {
  local name groups group installed
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package} \n' 2>/dev/null || true)
  sed 's/#.*//' "$root/scripts/packages.txt" | while read -r name groups; do
    [[ -n $name && $'\n'$installed != *$'\n'"installed $name "* ]] || continue
    for group in ${groups:-run}; do
      if [[ " $* " == *" $group "* ]]; then echo "$name" && break; fi
    done
  done
}

# install_packages GROUP...
install_packages() {
  local missing apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=120)
  [[ -z ${PRU_NO_INSTALL:-} ]] || return 0
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]} > 0)) || return 0
  if ! grep -qsx VERSION_CODENAME=bookworm /etc/os-release; then
    echo "This is not Debian 12, so nothing is installed for you. If the build fails, install"
    echo "your system's equivalents of: ${missing[*]}"
    return
  fi
  local advice="As root, run:
  apt-get update && apt-get install --no-install-recommends ${missing[*]}
If you have them from elsewhere, set PRU_NO_INSTALL=1."
  echo "Missing packages: ${missing[*]}"
  if (($(id -u) != 0)); then
    if ! command -v sudo >/dev/null || ! { sudo -n true 2>/dev/null || sudo -v; }; then
      die "cannot install them without root or sudo. $advice"
    fi
    apt=(sudo "${apt[@]}")
  fi
  "${apt[@]}" update || echo "The package lists could not all be updated; trying with those at hand."
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" ||
    die "the installation failed. $advice"
} >&2 </dev/null

# Makes $python_env, a virtual environment with the packages of requirements.txt.
python_env=$build/python
install_python_packages() {
  local wanted=$root/scripts/requirements.txt
  cmp -s "$wanted" "$python_env/requirements.txt" && return
  install_packages python
  { python3 -m venv --clear "$python_env" && "$python_env/bin/pip" install -q -r "$wanted"; } ||
    die "the Python packages of $wanted could not be installed"
  cp "$wanted" "$python_env/requirements.txt"
} >&2 </dev/null

# install_conda_packages NAME PACKAGE...: makes $build/conda/NAME from conda-forge.
install_conda_packages() {
  local prefix=$build/conda/$1
  [[ $(cat "$prefix/wanted" 2>/dev/null) != "$*" ]] || return 0
  command -v micromamba >/dev/null || die "this needs micromamba, for ${*:2}"
  rm -rf "$prefix"
  micromamba create -q -y -p "$prefix" --override-channels -c conda-forge "${@:2}" ||
    die "micromamba could not install ${*:2}"
  echo "$*" >"$prefix/wanted"
} >&2 </dev/null

# step TITLE COMMAND...: runs it under `set -e`, and shows its output only if it fails.
step() {
  echo "== $1 ($SECONDS s)"
  "${@:2}" >"${work:?}/log" 2>&1 &
  wait $! || { tail -n 40 "$work/log" && echo "FAILED: $1" && exit 1; }
}

# Scripts that are started side by side take turns in the build tree.
locked_cmake() {
  mkdir -p "$build" && flock "$build" cmake "$@"
} >&2 </dev/null

# configure [CMAKE_OPTION...]
configure() {
  local generator=()
  if [[ ! -e $build/CMakeCache.txt ]] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
  locked_cmake -S "$root" -B "$build" "${generator[@]}" "$@" || die "CMake could not configure $build"
}

# build_targets TARGET...
build_targets() {
  locked_cmake --build "$build" --parallel "$(job_count)" --target "$@" || die "the build failed"
}
