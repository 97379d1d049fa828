# A live inquiry, in pieces that can be piped together, and a world to run it in.
# shellcheck disable=SC2034,SC2120,SC2154 # the tests use the variables and pass the flags; bats sets output

# The small world, with two more members that both lend and ask: east and west. Nobody owes them.
live_world() {
    local built=$BATS_FILE_TMPDIR/live
    set -o pipefail
    if [[ ! -d $built ]]; then
        mkdir "$built.new"
        cd "$built.new" || return
        build_world "${SMALL[@]}"
        join_as_bank east
        join_as_bank west
        mv "$built.new" "$built"
    fi
    cp -a "$built" "$BATS_TEST_TMPDIR/live"
    cd "$BATS_TEST_TMPDIR/live" || return
}

LENDERS=(acme east west zenith)
EVERYTHING=sum,count,instalment,arrears,limit,limit:count,limit:instalment,limit:arrears

join_as_bank() {
    enrol originator "$1" --lender
    sync_to "$1"
    lend "$1" U1,1.00
}

# apply_live WALLET ORIGINATOR [FLAG...]: she allows everything, unless the flags say otherwise.
apply_live() {
    octo-wallet apply -H "$1" --to "$2.cert" --live --allow $EVERYTHING --max-hold 1000000 "${@:3}" \
        2>/dev/null
}

# open_live ORIGINATOR: from the question to the authorization.
open_live() {
    octo-verify query -H ex | octo-prove match -H "$1" | octo-verify match -H ex
}

# respond_live [LENDER...]: by default, all of them.
respond_live() {
    (($#)) || set -- "${LENDERS[@]}"
    if (($# == 1)); then octo-pir -H "$1"; else octo-pir -H "$1" | respond_live "${@:2}"; fi
}

# itemise ORIGINATOR [MIX-FLAG...]: from the responses to the items.
itemise() {
    octo-noise mix -H ex "${@:2}" | octo-verify bundle -H "$1"
}

# claim WALLET [FLAG...]
claim() {
    octo-prove claim -H "$1" "${@:2}" | octo-cmp answer -H "$1"
}

# decide ORIGINATOR [FLAG...]
decide() {
    octo-verify result -H "$1" --json "${@:2}"
}

# finish_live WALLET ORIGINATOR [RESULT-FLAG...]: from the authorization to the result.
finish_live() {
    respond_live | itemise "$2" | claim "$1" | decide "${@:2}"
}

# figures_of WALLET ORIGINATOR FIGURES: all of an inquiry that opens those.
figures_of() {
    apply_live "$1" "$2" | octo-query -H "$2" --live --ask "$3" | open_live "$2" | finish_live "$1" "$2"
}

# ask_hold WALLET ORIGINATOR AMOUNT CMP-FLAG...: up to the authorization, with a hold.
ask_hold() {
    apply_live "$1" "$2" | octo-query -H "$2" --live --hold "$3" | octo-cmp ask -H "$2" "${@:4}" |
        open_live "$2"
}

# hold_states LENDER: on one line, oldest first.
hold_states() {
    octo-book holds -H "$1" | cut -f 5 | xargs
}

inquiry_of() {
    octo-frames status --json "$1" | jq -r .inquiry
}

# newest_hold LENDER: its inquiry's first digits.
newest_hold() {
    octo-book holds -H "$1" | tail -1 | cut -f 1
}

# assess WALLET BANK AMOUNT [RESULT-FLAG...]: all of an inquiry with a hold, and a limit of 5000.
assess() {
    ask_hold "$1" "$2" "$3" --public --limit 5000 | finish_live "$1" "$2" "${@:4}"
}

# borrow WALLET BANK AMOUNT: the same, and the bank pays.
borrow() {
    assess "$@" >/dev/null && octo-book pay -H "$2" "$(newest_hold "$2")"
}

# owes WALLET SUM: an inquiry by bank finds that.
owes() {
    expect 0 '' figures_of "$1" bank sum && says "\"sum\":\"$2\""
}

# says TEXT...: the last command's output has each.
says() {
    local text
    for text; do
        [[ $output == *"$text"* ]] || {
            printf 'no %s\nin: %s\n' "$text" "$output"
            return 1
        }
    done
}

# book LENDER [ID,BALANCE,INSTALMENT,ARREARS...]: a whole ledger, with every figure.
book() {
    printf '%s\n' id,balance,monthly,overdue U1,1.00,0,0 "${@:2}" |
        octo-book import -H "$1" --force --instalment-column monthly --arrears-column overdue >/dev/null
}

# only_lenders LENDER...: the others are revoked, which makes each inquiry cheaper.
only_lenders() {
    local lender
    for lender in "${LENDERS[@]}"; do
        [[ " $* " == *" $lender "* ]] || octo-enroll revoke -H ex "$lender"
    done
    LENDERS=("$@")
}

MINUTE=60 HOUR=3600 DAY=86400
clock_offset=0

# advance SECONDS: from now on, the tools' clock is that much further ahead.
advance() {
    local tool
    clock_offset=$((clock_offset + $1))
    for tool in octo-{book,cmp,enroll,frames,keygen,noise,pir,prove,query,shell,verify,wallet}; do
        eval "$tool() { faketime -f $(printf %+d $clock_offset) $tool \"\$@\"; }"
    done
}

# moment [SECONDS]: the time on that clock, plus those, as --as-of takes it.
moment() {
    date -u -d "@$((EPOCHSECONDS + clock_offset + ${1-0}))" +%FT%TZ
}

# seeds COUNT: those of a randomised test, unless OCTO_SEEDS gives another count.
seeds() {
    seq "${OCTO_SEEDS:-$1}"
}

# false_wallet ID NORMAL-FORM SERIAL: mallory, whose card has that id and serial, and that form's tag.
false_wallet() {
    rm -rf mallory
    cheat-exchanger kit -H ex --id "$1" --tag-of "$2" --serial "$3" | octo-keygen borrower -H mallory
}
