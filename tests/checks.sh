# shellcheck shell=bash
# What the test scripts share: counted checks, a scratch folder, Debian packages, and daemons that end with the script.

# Build servers would outlive the script.
export MSBUILDDISABLENODEREUSE=1 DOTNET_CLI_USE_MSBUILD_SERVER=0 UseSharedCompilation=${UseSharedCompilation:-false}
export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1

passed=0 failed=0 skipped=0
failures=()
daemon=""
scratch=$(mktemp -d)
trap 'stop_daemon; rm -rf "$scratch"' EXIT
trap 'exit 1' INT TERM

count() {
  passed=$((passed + $1)) failed=$((failed + $2)) skipped=$((skipped + ${3:-0}))
}

fail() {
  count 0 1
  failures+=("$1")
}

# check NAME COMMAND...: one check, which passes if the command does.
check() {
  local name=$1
  shift
  echo "== $name"
  if "$@"; then
    count 1 0
  else
    fail "$name"
    return 1
  fi
}

# suite COMMAND...: a script that ends with its own counts, which are added to these. One that ran no test has failed.
suite() {
  local status=0 log line='^([0-9]+) passed, ([0-9]+) failed(, ([0-9]+) skipped)?$'
  log=$(mktemp -p "$scratch")
  echo "== $*"
  "$@" | tee "$log" | sed -uE "s/$line/   (&)/" || status=1
  if [[ $(tail -n 1 "$log") =~ $line ]]; then
    count "${BASH_REMATCH[1]}" "${BASH_REMATCH[2]}" "${BASH_REMATCH[4]:-0}"
    ((BASH_REMATCH[2] > 0 || (status == 0 && BASH_REMATCH[1] > 0))) || fail "$*"
  else
    fail "$*"
  fi
}

finish() {
  ((${#failures[@]} == 0)) || printf 'FAILED: %s\n' "${failures[@]}"
  echo "$passed passed, $failed failed$( ((skipped == 0)) || echo ", $skipped skipped")"
  exit $((failed > 0))
}

# need PACKAGE...: installs those Debian packages that are missing.
need() {
  local package missing=() root=()
  for package; do
    [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || root=(sudo)
  "${root[@]}" apt-get update -qq &&
    "${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}"
}

# start_daemon COMMAND...: runs an "optq serve" with --json, waits until it is ready, and sets $grpc and $http.
start_daemon() {
  local ready="$scratch/ready.json" deadline=$((SECONDS + 120))
  : >"$ready"
  "$@" >"$ready" 2>"$scratch/daemon.log" &
  daemon=$!
  until [[ -s $ready ]] && jq -e .grpc "$ready" >/dev/null 2>&1; do
    if ((SECONDS > deadline)) || ! kill -0 "$daemon" 2>/dev/null; then
      cat "$scratch/daemon.log"
      return 1
    fi
    sleep 0.1
  done
  # shellcheck disable=SC2034 # They are for the caller.
  grpc=$(jq -r .grpc "$ready") http=$(jq -r .http "$ready")
}

# Succeeds if the daemon shuts down cleanly on SIGTERM.
stop_daemon() {
  local pid=$daemon deadline=$((SECONDS + 60))
  daemon=""
  [[ -n $pid ]] || return 0
  kill "$pid" 2>/dev/null
  while kill -0 "$pid" 2>/dev/null; do
    ((SECONDS <= deadline)) || kill -9 "$pid"
    sleep 0.1
  done
  wait "$pid"
}
