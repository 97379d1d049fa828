# Machines on loopback. One sshd gives each a port, a HOME and an authorized_keys of its own, and a
# folder that all share stands for the mail between them.

# The loading file sets LENDERS to the founding lenders.
SERVERS=(exchanger "${LENDERS[@]}" bank nova)
MAIL=$BATS_FILE_TMPDIR/mail
CLOCK=() # variables that give every machine another time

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
KexAlgorithms curve25519-sha256
END
    for i in "${!SERVERS[@]}"; do echo "ListenAddress 127.0.0.1:$(($1 + i))"; done
    for i in "${!SERVERS[@]}"; do
        echo "Match LocalPort $(($1 + i))"
        echo "AuthorizedKeysFile $MACHINES/${SERVERS[i]}/.ssh/authorized_keys"
        echo "SetEnv HOME=$MACHINES/${SERVERS[i]} PATH=$OCTO_BUILD/bin:/usr/bin:/bin" \
            "${OCTO_ARITH:+OCTO_ARITH=$OCTO_ARITH}" "${CLOCK[@]@Q}"
    done
}

# detach JOB COMMAND...: a server is no child of the test. In a long test bash can wait for a child
# that it has reaped already, and would then wait for as long as it had any other.
detach() {
    (
        "${@:2}" 3>&- &
        echo $! >"$MACHINES/$1.job"
    )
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
        detach sshd timeout "${SSHD_SECONDS:-900}" "$(PATH=$PATH:/usr/sbin command -v sshd)" -D \
            -f "$MACHINES/sshd_config" -E "$log" >/dev/null 2>&1
        await "$MACHINES/sshd.pid" . &&
            [[ $(grep -c 'Server listening' "$log") == "${#SERVERS[@]}" ]] && return
        kill "$(<"$MACHINES/sshd.job")" || true
    done
    cat "$log"
    return 1
}

# Sets SOCKS, and CLOSED_PORT, where nothing listens.
start_proxy() {
    local port
    detach proxy timeout 900 "$ROOT/tests/tools/socks-proxy" "$FIRST_PORT" >"$MACHINES/proxy.log" 2>&1
    await "$MACHINES/proxy.log" '^[0-9]+ [0-9]+$'
    read -r port CLOSED_PORT <"$MACHINES/proxy.log"
    export SOCKS=127.0.0.1:$port CLOSED_PORT
}

# hang_up MACHINE...: ends their shared connections, so that the next call logs in afresh.
hang_up() {
    local machine socket
    for machine; do
        for socket in "$MACHINES/$machine"/octo/ssh-*; do
            [[ ! -S $socket ]] || ssh -q -F none -S "$socket" -O exit any || true
        done
    done
}

# Sets MACHINES. The path is short, or the example ssh_config would share no connection. Two programs
# are mocks: crontab keeps the table in the machine's HOME, and under cron, sleep only notes its time.
start_machines() {
    local i
    MACHINES=$(mktemp -d /tmp/octo.XXXXXX)
    export MACHINES
    mkdir "$MAIL" "$MACHINES"/{typed,cron}
    # shellcheck disable=SC2016 # the mocks expand these
    {
        printf '#!/bin/sh\ncat "$1" >~/crontab\n' >"$MACHINES/typed/crontab"
        printf '#!/bin/sh\necho "$1" >>"%s/slept"\n' "$MACHINES" >"$MACHINES/cron/sleep"
    }
    chmod +x "$MACHINES"/{typed,cron}/*
    start_sshd
    start_proxy
    for i in "${!SERVERS[@]}"; do machine "${SERVERS[i]}" $((FIRST_PORT + i)); done
    machine alice
}

stop_machines() {
    local job
    [[ ${MACHINES-} == /tmp/octo.* ]] || return 0
    hang_up "${SERVERS[@]}"
    for job in "$MACHINES"/*.job; do kill "$(<"$job")" 2>/dev/null || true; done
    rm -rf "$MACHINES"
}

# machine NAME [PORT]: its .profile has the variables that the manual asks for.
machine() {
    mkdir -p "$MACHINES/$1"
    : >"$MACHINES/$1/.typed"
    cat >"$MACHINES/$1/.profile" <<END
name=$1 host=127.0.0.1 port=${2-} socks=$SOCKS parameters='${SMALL[*]}' USER=$(id -un)
examples='$ROOT/share/examples' command=''
END
}

# on MACHINE COMMAND: types it there. Variables and functions last from one command to the next.
on() {
    (cd "$MAIL" && env HOME="$MACHINES/$1" PATH="$MACHINES/typed:$PATH" "${CLOCK[@]}" \
        bash -euo pipefail -c ". ~/.profile; . ~/.typed
        $2
        { declare -p name command; declare -f; } >~/.typed" </dev/null)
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

# follow SECTION...: types the commands in those sections or subsections of octo-deploy(7).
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
        done < <(awk -v title="$section" '/^\.Sh/ { whole = 0 } $0 == ".Sh " title { whole = 1 }
            /^\.S[hs]/ { part = $0 == ".Ss " title } whole || part' \
            "$ROOT/man/octo-deploy.7" | sed 's/\\e/\\/g')
        [[ $prompt ]] && type_at "$prompt" "$command" || return
    done
}

# The checklist, and the exchanger's part between its steps.
join_late() {
    follow 'Asking to join' 'Enrolling it' 'Once you have the reply'
}

# cron MACHINE [PATTERN]: runs once each job of its crontab, or those that match, as cron would: in an
# empty environment, and only up to a percent sign. It fails if any does.
cron() {
    local job status=0
    while read -r _ _ _ _ _ job; do
        env -i -C "$MACHINES/$1" HOME="$MACHINES/$1" "${CLOCK[@]}" \
            PATH="$MACHINES/cron:$OCTO_BUILD/bin:/usr/bin:/bin" sh -c "${job%%\%*}" </dev/null ||
            status=$?
    done < <(grep '^[0-9*]' "$MACHINES/$1/crontab" | grep -E "${2-.}")
    return "$status"
}
