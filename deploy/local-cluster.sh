#!/usr/bin/env bash
# Starts and stops PostgreSQL and a three-node cluster on this machine, all on loopback.
#
#   deploy/local-cluster.sh start [NODE FLAGS...]   for instance --clock 2026-03-02T10:00:00, to trade at any hour
#   deploy/local-cluster.sh stop
#
# Starting again starts whatever is not running, on the same journal. These variables change the defaults:
#   CLUSTER_DIR   the folder for the database, venue files, token and logs
#   BASE_PORT     PostgreSQL takes this port, and node N those from BASE_PORT + 10 N
#   EXCHANGE      an exchange program to use, in place of building this checkout
set -euo pipefail

checkout=$(cd "$(dirname "$0")/.." && pwd)
dir=$(realpath -m "${CLUSTER_DIR:-${TMPDIR:-/tmp}/exchange-cluster-$EUID}")
base=${BASE_PORT:-9900}
nodes=(1 2 3)

fail() { echo "$*" >&2; exit 1; }
port() { echo $((base + 10 * $1 + $2)); }

# PostgreSQL will not run as root.
postgres() {
  local tool
  tool=$(command -v "$1" || printf '%s\n' /usr/lib/postgresql/*/bin/"$1" | sort -V | tail -1)
  [[ -x $tool ]] || fail "PostgreSQL's $1 is not installed. On Debian or Ubuntu: apt-get install postgresql"
  if ((EUID == 0)); then
    (cd / && setpriv --reuid nobody --regid "$(id -g nobody)" --clear-groups "$tool" "${@:2}")
  else
    "$tool" "${@:2}"
  fi
}

# A process id may have been given to something else since it was noted.
pid_of() {
  local pid
  pid=$(cat "$dir/node$1.pid" 2>/dev/null) && ps -ww -o args= -p "$pid" | grep -qF -- "--data $dir/node$1 " && echo "$pid"
}

secret() { [[ -s $1 ]] || od -An -N24 -tx1 /dev/urandom | tr -d ' \n' >"$1"; }

start_database() {
  if [[ ! -f $dir/postgres/data/PG_VERSION ]]; then
    mkdir -p "$dir/postgres"
    secret "$dir/postgres/password"
    ((EUID != 0)) || chown -R nobody "$dir/postgres"
    postgres initdb --pgdata "$dir/postgres/data" --username exchange --auth scram-sha-256 --pwfile "$dir/postgres/password" --locale C --encoding UTF8 >/dev/null
  fi
  postgres pg_ctl status --pgdata "$dir/postgres/data" >/dev/null ||
    postgres pg_ctl start --wait --silent --pgdata "$dir/postgres/data" --log "$dir/postgres/log" \
      --options "-p $base -c listen_addresses=127.0.0.1 -c unix_socket_directories=''" ||
    fail "PostgreSQL did not start: see $dir/postgres/log"
}

start() {
  umask 077
  mkdir -p "$dir"
  [[ -O $dir ]] || fail "$dir belongs to somebody else. Choose another folder with CLUSTER_DIR."
  chmod 711 "$dir"
  local exchange=${EXCHANGE:-$dir/bin/exchange} seeds=() running=0 n
  for n in "${nodes[@]}"; do
    seeds+=(--seed "127.0.0.1:$(port "$n" 4)")
    if pid_of "$n" >/dev/null; then running=1; fi
  done
  if [[ -z ${EXCHANGE:-} ]] && ((!running)); then
    dotnet publish "$checkout/Exchange.Node" --output "$dir/bin" --verbosity quiet --nologo
  fi
  [[ -d $dir/venue ]] || "$exchange" init --venue "$dir/venue" >/dev/null
  secret "$dir/admin.token"
  start_database

  for n in "${nodes[@]}"; do
    pid_of "$n" >/dev/null && continue
    EXCHANGE_ADMIN_TOKEN=$(<"$dir/admin.token") \
      EXCHANGE_DB="Host=127.0.0.1;Port=$base;Database=postgres;Username=exchange;Password=$(<"$dir/postgres/password")" \
      nohup "$exchange" node --venue "$dir/venue" --data "$dir/node$n" "${seeds[@]}" --cluster-port "$(port "$n" 4)" \
      --fix-port "$(port "$n" 0)" --atp-port "$(port "$n" 1)" --replay-port "$(port "$n" 2)" --http-port "$(port "$n" 3)" "$@" </dev/null >"$dir/node$n.out" 2>>"$dir/node$n.log" &
    echo $! >"$dir/node$n.pid"
  done

  local deadline=$((SECONDS + 120))
  for n in "${nodes[@]}"; do
    until grep -s '^Ready' "$dir/node$n.out"; do
      sleep 0.2
      if ! pid_of "$n" >/dev/null || ((SECONDS > deadline)); then
        tail -n 5 "$dir/node$n.log" >&2
        ((running)) || stop
        fail "Node $n did not start: see $dir/node$n.log"
      fi
    done
  done
  echo "Members' passwords are in $dir/venue/sessions.csv. Try:"
  echo "  $exchange admin nodes --url http://127.0.0.1:$(port 1 3) --token-file $dir/admin.token"
}

# One at a time, so that each has somebody to hand over to.
stop() {
  local n pid
  for n in "${nodes[@]}"; do
    pid=$(pid_of "$n") || continue
    kill "$pid"
    while pid_of "$n" >/dev/null; do sleep 0.1; done
  done
  if [[ -f $dir/postgres/data/postmaster.pid ]] && postgres pg_ctl status --pgdata "$dir/postgres/data" >/dev/null; then
    postgres pg_ctl stop --wait --silent --pgdata "$dir/postgres/data" --mode fast
  fi
  echo "Stopped. The journal stays in $dir."
}

case ${1:-} in
  start) start "${@:2}" ;;
  stop) stop ;;
  *) echo "Usage: $0 start [NODE FLAGS...] | stop" >&2; exit 2 ;;
esac
