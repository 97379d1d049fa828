# A real broker on loopback, and each party's octo-bus, in the small world with live inquiries.
# shellcheck disable=SC2034,SC2154 # the tests use the variables; bats sets its own

PATH=$PATH:/usr/sbin

# background NAME COMMAND...: its messages go to NAME.log, and `pid NAME` gives its process.
background() {
    : >"$1.log"
    "${@:2}" >>"$1.log" 2>&1 3>&- </dev/null &
    echo $! >"$1.pid"
    disown
}

pid() {
    cat "$1.pid"
}

# halt NAME: as a power cut would, with whatever it has started.
halt() {
    local doomed i
    doomed=("$(pid "$1")")
    rm "$1.pid"
    pgrep -P $$ | grep -x "${doomed[0]}" >/dev/null || return 0 # it has ended, and its number is free
    kill -STOP "${doomed[0]}" 2>/dev/null || true
    for ((i = 0; i < ${#doomed[@]}; i++)); do
        mapfile -t -O ${#doomed[@]} doomed < <(pgrep -P "${doomed[i]}")
    done
    kill -KILL "${doomed[@]}" 2>/dev/null || true
    while kill -0 "${doomed[0]}" 2>/dev/null; do sleep 0.01; done
}

halt_all() {
    local file
    for file in "$BATS_TEST_TMPDIR"/*/*.pid; do
        [[ ! -e $file ]] || halt "${file%.pid}"
    done
}

# What a node is given, besides its configuration: by default, to log each message's subject.
NODE_FLAGS=(-V --max_traced_msg_len 1)

# start_node NUMBER
start_node() {
    background "node$1" nats-server -c "broker/node$1.conf" "${NODE_FLAGS[@]}"
    await "node$1.log" 'Server is ready|FTL' && ! grep -q FTL "node$1.log"
}

# start_broker NODES: on ports that are free, below those that the kernel hands out.
start_broker() {
    local node flags
    for _ in 1 2 3 4 5; do
        NODE_PORT=$((5000 + RANDOM % 1900)) flags=()
        for ((node = 1; node <= $1; node++)); do flags+=(--node "127.0.0.1:$((NODE_PORT + node))"); done
        octo-bus setup -H ex "${flags[@]}" >bus.octo
        octo-bus config -H ex broker
        for ((node = 1; node <= $1; node++)); do
            start_node "$node" || { halt_all && continue 2; }
        done
        for ((node = 1; node <= $1; node++)); do
            await_count "node$node.log" 'rid:[0-9]+ - Route connection created' $(($1 - 1))
        done
        return
    done
    return 1
}

# await_count FILE PATTERN COUNT
await_count() {
    local i
    for ((i = 0; i < 1200; i++)); do
        (($(grep -acsE "$2" "$1") >= $3)) && return
        sleep 0.05
    done
    return 1
}

# What an operator does after any change of members.
reload_broker() {
    local node before
    octo-bus config -H ex broker
    for node in node?.pid; do
        node=${node%.pid}
        before=$(grep -ac 'Reloaded server' "$node.log" || true)
        kill -HUP "$(pid "$node")"
        await_count "$node.log" 'Reloaded server' $((before + 1))
    done
}

# serve HOME [FLAG...]
serve() {
    background "$1" octo-bus serve -H "$@"
    await "$1.log" 'connected to'
}

# bus_world NODES: every member has joined, and no service runs yet.
bus_world() {
    local member
    live_world
    start_broker "$1"
    for member in bank "${LENDERS[@]}"; do octo-bus join -H "$member" bus.octo; done
}

# serve_all [EXCHANGER-FLAG...]
serve_all() {
    local lender
    serve ex "$@"
    for lender in "${LENDERS[@]}"; do serve "$lender"; done
}

# The two sides of a loan of 500 from east to alice, who owes 1250, in the folder $FOLDER.
FOLDER=loan

her_side() {
    octo-inquire borrower -H alice --to east.cert --live --allow sum --max-hold 500 "$@" "$FOLDER"
}

its_side() {
    octo-inquire originator -H east --bus --live --id U37 --ask sum --hold 500 \
        --hold-instalment 50 --json "$@" "$FOLDER"
}

# begin_loan [FLAG...]: both sides go on in the background, through any failure that can mend.
begin_loan() {
    background her her_side --wait 120 "$@"
    background "$FOLDER" eval "its_side --wait 120 $* || echo failed"
}

# end_loan SUM LENDERS: the result has that total, from so many lenders, and her loan is on hold.
end_loan() {
    await_count "$FOLDER.log" '^\{|^failed' 1 || true
    output=$(<"$FOLDER.log")
    holds ".sum == \"$1\" and .lenders_answered == $2 and .hold_state == \"open\""
}

# stall HOME: its octo-pir waits for the home's lock, until `halt lock`.
stall() {
    background lock sqlite3 "$1/state.db" 'BEGIN IMMEDIATE' '.system echo locked; sleep 600'
    await lock.log locked
}

# node_of HOME: the node to which its service is connected.
node_of() {
    local last
    last=$(grep 'connected to' "$1.log" | tail -n 1)
    echo "node$((${last##*:} - NODE_PORT))"
}

# published SUBJECT: how many messages the parties have sent to subjects that begin so.
published() {
    cat node?.log | grep -acF -- "<<- [PUB $1" || true
}
