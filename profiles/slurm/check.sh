#!/usr/bin/env bash
# Start a one-node Slurm, run the workflow through it, compare with a local run, and stop it again.
#
# usage: profiles/slurm/check.sh [TREES...]
#
# For a disposable Debian machine with two cores or more, as root, after
#   apt-get install munge slurmctld slurmd slurm-client
#   pip install . snakemake-executor-plugin-slurm
set -euo pipefail

profile=$(cd "$(dirname "$0")" && pwd)
conf=/etc/slurm/slurm.conf
if [ -e "$conf" ] || pgrep -x 'slurmctld|slurmd|munged' >/dev/null; then
    echo "This machine has a Slurm or munge of its own. Use another." >&2
    exit 2
fi

work=$(mktemp -d)
daemons=()
stop() {
    kill "${daemons[@]}" 2>/dev/null || true
    wait
    rm -rf "$conf" "$work"
}
trap stop EXIT

mkdir -p /etc/slurm "$work"/{state,spool,munge}
chmod 755 "$work"
cat >"$conf" <<CONF
ClusterName=check
SlurmctldHost=$(hostname -s)(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$work/munge/socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
# Without accounting, Snakemake learns of a job's end only while squeue still lists it.
MinJobAge=600
$(slurmd -C | head -1) NodeAddr=127.0.0.1
PartitionName=main Nodes=ALL Default=YES State=UP
CONF

mungekey --create --keyfile "$work/munge/key"
munged --foreground --key-file "$work/munge/key" --socket "$work/munge/socket" \
    --pid-file "$work/munge/pid" --seed-file "$work/munge/seed" 2>"$work/munged.log" &
daemons+=($!)
sleep 1
for daemon in slurmctld slurmd; do
    "$daemon" -D 2>"$work/$daemon.log" &
    daemons+=($!)
done
state() { sinfo --noheader --format=%T 2>/dev/null || true; }
for _ in $(seq 60); do
    [ "$(state)" = idle ] && break
    sleep 1
done
if [ "$(state)" != idle ]; then
    tail "$work"/*.log >&2
    exit 1
fi

cladeweave run "$@" -o "$work/local" 2>"$work/local.log"
cladeweave run "$@" -o "$work/cluster" -- --profile "$profile" --slurm-status-command squeue
squeue --states=all --format='%i %T %m %l'
diff --recursive --exclude={.cladeweave,logs,benchmarks} "$work/local" "$work/cluster"
echo "The results from Slurm are the same bytes as the local ones."

# A bare Snakemake is granted no cores, and yet a job on two megabytes must ask for two.
cd "$work"
seq 200000 | sed 's/.*/((A,B),C);/' >large.nwk
snakemake --snakefile "$profile/../../Snakefile" --profile "$profile" --slurm-status-command squeue \
    --until read --config trees=large.nwk
squeue --states=all --noheader --format=%C | grep -qx 2
echo "A job on large input got two cores."
