# octo-demo --serve: orbit's desk and the wallet's site, on loopback.
# shellcheck shell=bash disable=SC2154 # octo-demo sets tools, lenders and ids

# All the parties are on this machine, so this stands in for ssh and for each one's forced command.
write_ssh() {
    mkdir -p serve/bin
    cat >serve/bin/ssh <<END
#!/usr/bin/env bash
cd "\${0%/*}/../.." || exit 255
while [[ \$1 != -- ]]; do shift; done
export SSH_ORIGINAL_COMMAND=\$3 PATH=\$PWD/serve/bin:${tools@Q}:\$PATH
[[ \$2 == exchanger ]] || exec octo-shell exchanger -H "\$2"
exec octo-shell originator -H ex --name orbit --tries 1 --close-after 2
END
    chmod +x serve/bin/ssh
    for lender in "${lenders[@]}"; do echo "$lender ssh $lender"; done >ex/lenders
}

switch_to_passes() {
    local lender said
    [[ ! -e members.key ]] || return 0
    said=$(octo-keygen members-key -H acme -o serve/members.key 2>&1) || die 5 "$said"
    for lender in "${lenders[@]}" bank; do
        octo-keygen adopt -H "$lender" --fingerprint "${said##* }" serve/members.key >/dev/null
    done
    for lender in "${lenders[@]}"; do
        octo-book passes -H "$lender" on >/dev/null
        octo-book prepare -H "$lender" >/dev/null
    done
    mv serve/members.key members.key
}

# listen PORT: starts lighttpd on that port and the next two, and fails if one is taken.
listen() {
    desk=127.0.0.1:$1 api=127.0.0.1:$(($1 + 1)) site=127.0.0.1:$(($1 + 2))
    : >serve/log
    OCTO_HOME=$PWD/orbit OCTO_PREFIX=${tools%/*} OCTO_DESK_BIND=127.0.0.1 OCTO_DESK_PORT=$1 \
        OCTO_DESK_BANK=$api OCTO_DEMO_WALLET=$site OCTO_DEMO_SITE=$PWD/wallet \
        "$lighttpd" -D -f "$tools/../share/octopus/desk/demo.conf" </dev/null &>>serve/log {lock}<&- &
    server=$!
    until grep -q 'server started' serve/log; do
        kill -0 "$server" 2>/dev/null || return 1
        sleep 0.02
    done
}

# A browser keeps a wallet by its origin, so a demo that is served again tries the same ports first.
start_server() {
    local try port=''
    [[ ! -s serve/port ]] || port=$(<serve/port)
    for ((try = 0; try < 10; try++)); do
        port=${port:-$((20000 + RANDOM % 12000))}
        listen "$port" && echo "$port" >serve/port && return
        port=''
    done
    die 5 "lighttpd did not start: $(tail -n 1 serve/log)"
}

# The desk is of use without the wallet's page, which needs a compiler of its own.
write_site() {
    local lender contacts=''
    [[ -e $tools/../share/octopus/wallet/octopus.wasm ]] || return 0
    for lender in "${lenders[@]}"; do
        contacts+=",\"$lender\":{\"email\":\"help@$lender.example\"}"
    done
    echo "{${contacts#,}}" >contacts.json
    octo-wallet site --charter charter.octo --contacts contacts.json wallet
}

kit_link() {
    octo-enroll kit -H ex --wallet "http://$site/" "$1"
}

write_serve_json() {
    local token id link kits=''
    token=$(<serve/token)
    for id in "${ids[alice]}" "${ids[mallory]}" "${ids[carol]}"; do
        link=$(kit_link "$id")
        kits+=",\"$id\":\"$link\""
    done
    printf '{"api":"%s","token":"%s","officer":"%s","desk":"%s","wallet":"%s","kits":{%s}}\n' \
        "http://$api" "$token" "http://$api/#token=$token" "http://$desk" "http://$site/" \
        "${kits#,}" >serve/serve.json
    chmod 600 serve/serve.json
    mv serve/serve.json serve.json
}

# Each has a session of its own, and one that waits for a lender would go on until its deadline.
stop_workers() {
    local process words
    for process in /proc/[0-9]*; do
        { mapfile -d '' words <"$process/cmdline"; } 2>/dev/null || continue
        [[ ${words[*]:0:4} != "$tools/octo-desk work -H $PWD/orbit" ]] ||
            kill -- "-${process#/proc/}" 2>/dev/null || true
    done
}

stop_serving() {
    rm -f serve.json
    [[ -z ${server-} ]] || kill "$server" 2>/dev/null || true
    wait
    stop_workers
}

find_lighttpd() {
    lighttpd=$(PATH=$PATH:/usr/local/sbin:/usr/sbin command -v lighttpd) ||
        die 5 "--serve needs lighttpd; install it"
}

show_the_way() {
    cat <<TEXT

Orbit's desk is open, until you interrupt this. The borrowers are A1001, A1002 and A1003.

  For loan software         $PWD/serve.json, and octo-desk(1)
  In a terminal, as A1001   octo-inquire borrower -H ${PWD@Q}/alice --link LINK

TEXT
    if [[ -e wallet/index.html ]]; then
        printf '%s\n\n  %s\n\n' "Be A1001, and open her kit in a browser, once:" "$(kit_link "${ids[alice]}")"
        echo "Then be the loan officer. Make a link for A1001, open it, and tap Allow, then Send:"
    else
        echo "The wallet's page is not built; make demo-phone does that. The loan officer's page is:"
    fi
    printf '\n  %s\n' "http://$api/#token=$(<serve/token)"
}

serve() {
    exec {lock}<.
    flock -n "$lock" || die 2 "${PWD@Q} is being served already; see its serve.json"
    rm -f serve.json
    mkdir -p wallet
    write_site
    write_ssh
    switch_to_passes
    trap 'stop_serving; exit 0' INT TERM HUP
    trap 'status=$?; stop_serving; ((status != 1)) || exit 5' EXIT
    start_server
    octo-desk setup -H orbit --address "http://$desk" --wallet "http://$site/" \
        --ssh serve/bin/ssh --max-age 3650d -o serve/token
    write_serve_json
    show_the_way
    wait "$server" || true
    die 5 "lighttpd has stopped: $(tail -n 1 serve/log)"
}
