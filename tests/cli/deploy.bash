# Machines on loopback. One sshd gives each a port, a HOME and an authorized_keys of its own, and a
# folder that all share stands for the mail between them.

LENDERS=(acme zenith globex lender4 lender5 lender6 lender7 lender8 lender9 lender10)
SERVERS=(exchanger "${LENDERS[@]}")
MACHINES=$BATS_FILE_TMPDIR/machines
MAIL=$BATS_FILE_TMPDIR/mail

# sshd_config FIRST-PORT
sshd_config() {
    local i
    cat <<END
HostKey $MACHINES/host_key
PidFile $MACHINES/sshd.pid
AuthorizedKeysFile none
AuthenticationMethods publickey
PermitRootLogin forced-commands-only
StrictModes no
UsePAM no
MaxStartups 100
KexAlgorithms curve25519-sha256
END
    for i in "${!SERVERS[@]}"; do echo "ListenAddress 127.0.0.1:$(($1 + i))"; done
    for i in "${!SERVERS[@]}"; do
        echo "Match LocalPort $(($1 + i))"
        echo "AuthorizedKeysFile $MACHINES/${SERVERS[i]}/.ssh/authorized_keys"
        echo "SetEnv HOME=$MACHINES/${SERVERS[i]} PATH=$OCTO_BUILD/bin:/usr/bin:/bin" \
            "${OCTO_ARITH:+OCTO_ARITH=$OCTO_ARITH}"
    done
}

# await FILE PATTERN
await() {
    local i
    for ((i = 0; i < 600; i++)); do
        grep -qsE "$2" "$1" && return
        sleep 0.05
    done
    return 1
}

# Sets FIRST_PORT. sshd goes on if some port is taken, so its log must show every one as bound.
start_sshd() {
    local log=$MACHINES/sshd.log
    ((EUID)) || mkdir -p /run/sshd
    ssh-keygen -q -t ed25519 -N '' -f "$MACHINES/host_key"
    for _ in 1 2 3 4 5; do
        export FIRST_PORT=$((10000 + RANDOM % 1000 * 20))
        sshd_config "$FIRST_PORT" >"$MACHINES/sshd_config"
        rm -f "$log" "$MACHINES/sshd.pid"
        timeout 900 "$(PATH=$PATH:/usr/sbin command -v sshd)" -D -f "$MACHINES/sshd_config" \
            -E "$log" >/dev/null 2>&1 3>&- &
        echo $! >"$MACHINES/sshd.job"
        await "$MACHINES/sshd.pid" . &&
            [[ $(grep -c 'Server listening' "$log") == "${#SERVERS[@]}" ]] && return
        kill $! || true
    done
    cat "$log"
    return 1
}

# Sets SOCKS, and CLOSED_PORT, where nothing listens.
start_proxy() {
    local port
    timeout 900 "$ROOT/tests/tools/socks-proxy" "$FIRST_PORT" >"$MACHINES/proxy.log" 2>&1 3>&- &
    echo $! >"$MACHINES/proxy.job"
    await "$MACHINES/proxy.log" '^[0-9]+ [0-9]+$'
    read -r port CLOSED_PORT <"$MACHINES/proxy.log"
    export SOCKS=127.0.0.1:$port CLOSED_PORT
}

stop_servers() {
    local job
    for job in "$MACHINES"/*.job; do kill "$(<"$job")" 2>/dev/null || true; done
}

# machine NAME [PORT]: its .profile has the variables that the manual asks for.
machine() {
    mkdir -p "$MACHINES/$1"
    cat >"$MACHINES/$1/.profile" <<END
name=$1 host=127.0.0.1 port=${2-} socks=$SOCKS parameters='${SMALL[*]}' USER=$(id -un)
END
}

# on MACHINE COMMAND: types it there. Variables and functions last from one command to the next.
on() {
    (cd "$MAIL" && HOME=$MACHINES/$1 bash -euo pipefail -c ". ~/.profile
        $2
        { declare -p name; declare -f; } >>~/.profile" </dev/null)
}

# type_at PROMPT COMMAND: on each machine that the prompt names, expecting the status in its comment.
type_at() {
    local machines=${1//member/lender,bank} expected=0 machine status
    [[ $2 != *'# exit 75' ]] || expected=75
    machines=${machines//lender/${LENDERS[*]}}
    for machine in ${machines//,/ }; do
        status=0
        on "$machine" "$2" || status=$?
        ((status == expected)) || {
            echo "exit $status from $machine\$ $2" >&2
            return 1
        }
    done
}

# follow SECTION...: types the commands in those sections of octo-deploy(7).
follow() {
    local section line prompt command
    for section; do
        prompt=''
        while IFS= read -r line; do
            if [[ $line == '> '* ]]; then
                command+=$'\n'${line#> }
            elif [[ $line =~ ^([a-z,]+)\$\ (.*) ]]; then
                set -- "${BASH_REMATCH[@]:1}"
                [[ -z $prompt ]] || type_at "$prompt" "$command" || return
                prompt=$1 command=$2
            fi
        done < <(awk -v heading=".Sh $section" '/^\.Sh/ { on = $0 == heading } on' \
            "$ROOT/man/octo-deploy.7" | sed 's/\\e/\\/g')
        [[ $prompt ]] && type_at "$prompt" "$command" || return
    done
}

# cron MACHINE EXAMPLE: runs each job of an example crontab once, in an environment like cron's.
cron() {
    local job
    while read -r _ _ _ _ _ job; do
        env -i HOME="$MACHINES/$1" PATH="$OCTO_BUILD/bin:/usr/bin:/bin" sh -c "$job" </dev/null ||
            return
    done < <(grep '^[0-9*]' "$ROOT/share/examples/$2")
}
