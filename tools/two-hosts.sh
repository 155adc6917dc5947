#!/usr/bin/env bash
# Runs an MPI command on two simulated hosts, joined by a slow link. It needs root, iproute2,
# vde-switch and vde-wirefilter, and works with Open MPI and MPICH.
#
#   tools/two-hosts.sh RANKS_ON_A RANKS_ON_B COMMAND...
#
# LINK_DELAY is the delay each way in milliseconds (default 1), LINK_RATE the rate each way as tc
# spells it (default 1gbit), and MPIEXEC the launcher. The hosts are network namespaces of this
# machine, which reach only each other.
set -euo pipefail
ranks_a=$1 ranks_b=$2
shift 2
mpiexec=${MPIEXEC:-mpiexec}
name=wraith$$
folder=$(mktemp -d)

clean_up() {
  for host in a b link; do
    ip netns pids "$name$host" 2>/dev/null | xargs -r kill -KILL 2>/dev/null || true
    ip netns delete "$name$host" 2>/dev/null || true
  done
  rm -rf "$folder"
}
trap clean_up EXIT

# The delay is a program between two tap devices, since not every kernel has netem.
ip netns add "${name}link"
on_link=(ip netns exec "${name}link")
for host in a b; do "${on_link[@]}" ip tuntap add "tap$host" mode tap; done
"${on_link[@]}" vde_switch --daemon --hub --tap tapa --sock "$folder/hub" </dev/null >/dev/null
"${on_link[@]}" setsid -f sh -c \
  "sleep infinity | wirefilter -v $folder/hub:tap://tapb -d ${LINK_DELAY:-1}" </dev/null >/dev/null 2>&1

declare -A address=([a]=192.0.2.1 [b]=192.0.2.2)
for host in a b; do
  ip netns add "$name$host"
  ip -n "${name}link" link add "bridge$host" type bridge
  ip -n "${name}link" link add "port$host" type veth peer name eth0 netns "$name$host"
  for port in "port$host" "tap$host"; do ip -n "${name}link" link set "$port" master "bridge$host" up; done
  ip -n "${name}link" link set "bridge$host" up
  ip -n "$name$host" address add "${address[$host]}/24" dev eth0
  for device in lo eth0; do ip -n "$name$host" link set "$device" up; done
  tc -n "$name$host" qdisc add dev eth0 root tbf rate "${LINK_RATE:-1gbit}" burst 64kb latency 100ms
done

# It stands in for ssh. Each host is named by its address, so that no name has to be looked up.
cat >"$folder/enter" <<END
#!/bin/sh
while [ "\${1#-}" != "\$1" ]; do shift; done
host=\$1
shift
[ "\$host" = ${address[a]} ] && space=${name}a || space=${name}b
exec ip netns exec \$space unshare --uts sh -c "hostname \$host; \$*"
END
chmod +x "$folder/enter"

hosts=${address[a]}:$ranks_a,${address[b]}:$ranks_b
if [[ $("$mpiexec" --version) == *HYDRA* ]]; then
  options=(-launcher ssh -launcher-exec "$folder/enter" -iface eth0 -hosts "$hosts" -genv UCX_TLS "tcp,self")
else
  options=(--mca plm_rsh_agent "$folder/enter" --mca btl "self,vader,tcp" --bind-to none --host "$hosts"
    -x OMP_NUM_THREADS)
fi
export OMP_NUM_THREADS=${OMP_NUM_THREADS:-1}
"$folder/enter" "${address[a]}" "$(printf '%q ' "$mpiexec" "${options[@]}" -n $((ranks_a + ranks_b)) "$@")"
