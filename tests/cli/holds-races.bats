#!/usr/bin/env bats
# However the stages of several banks' inquiries interleave, what they pay stays within the limit.
# shellcheck disable=SC2119 # the helpers' flags are optional

load helpers
load live
load crash

setup() {
    live_world
    user=40 paying=0
}

# banks NAME...: they are the only lenders.
banks() {
    local bank
    if [[ $* == *north* ]]; then join_as_bank north; fi
    only_lenders "$@"
    for bank; do book "$bank"; done
}

# new_round FIGURE ROOM: a new borrower wants 100.00, at 10.00 a month, from each bank. The limit on
# that figure has room for so many such loans.
new_round() {
    local -A unit=([sum]=100 [count]=1 [instalment]=10)
    room=$2 limit=$1=$((unit[$1] * $2))
    rm -rf carol ./*.stream
    wallet carol "U$((++user))"
    : >paid
}

# plan BANK: its stages, one a line. Each of the filters adds to BANK.stream.
plan() {
    local lender
    echo "octo-query -H $1 --live --hold 100 --hold-instalment 10"
    echo "octo-cmp ask -H $1 --public --limit $limit"
    printf '%s\n' 'octo-verify query -H ex' "octo-prove match -H $1" 'octo-verify match -H ex'
    for lender in "${LENDERS[@]}"; do echo "octo-pir -H $lender"; done
    printf '%s\n' 'octo-noise mix -H ex' "octo-verify bundle -H $1" 'octo-prove claim -H carol' \
        'octo-cmp answer -H carol' "octo-verify result -H $1" "octo-book pay -H $1"
}

# perform BANK STAGE [WRAPPER...]: pay is tried whatever the result was.
# shellcheck disable=SC2086 # a stage is a command and its flags
perform() {
    local status=0
    case $2 in
    *result*) "${@:3}" $2 "$1.stream" >/dev/null || status=$? ;;
    *pay*) "${@:3}" $2 "$(newest_hold "$1")" 2>/dev/null && echo "$1" >>paid || status=$? ;;
    *) "${@:3}" $2 --new "$1.stream" >"$1.out" && cat "$1.out" >>"$1.stream" || status=$? ;;
    esac
    [[ $2/$status != *result*/1 && $2/$status != *pay*/3 ]] || status=0
    return $status
}

# As perform, but the first try may be killed at one of its writes.
perform_unluckily() {
    local calls=(pwrite64:$((RANDOM % 12 + 1)) fdatasync:$((RANDOM % 3 + 1)) write:1) status=0
    local call=${calls[RANDOM % 3]}
    perform "$@" traced -e "inject=${call%:*}:signal=KILL:when=${call#*:}" 2>/dev/null || status=$?
    ((status == 137)) || return $status
    kills=$((kills + 1))
    perform "$@"
}

# interleave PERFORM: runs the banks' stages in bursts of random length, in a random order.
interleave() {
    local bank burst waiting=("${LENDERS[@]}") i
    local -A stages
    for bank in "${waiting[@]}"; do
        apply_live carol "$bank" >"$bank.stream"
        stages[$bank]=$(plan "$bank")$'\n'
    done
    while ((${#waiting[@]})); do
        i=$((RANDOM % ${#waiting[@]}))
        bank=${waiting[i]}
        for ((burst = RANDOM % 9; burst >= 0 && ${#stages[$bank]}; burst--)); do
            "$1" "$bank" "${stages[$bank]%%$'\n'*}"
            stages[$bank]=${stages[$bank]#*$'\n'}
        done
        [[ ${stages[$bank]} ]] || waiting=("${waiting[@]:0:i}" "${waiting[@]:i+1}")
    done
}

within_room() {
    local loans
    mapfile -t loans <paid
    echo "$limit: paid by ${loans[*]}"
    ((${#loans[@]} <= room))
    paying=$((paying + ${#loans[@]}))
}

# rounds COUNT COMMAND...: a round for each seed, with the limit on each figure in turn.
rounds() {
    local seed figures=(sum instalment count)
    for seed in $(seeds "$1"); do
        echo "seed $seed"
        RANDOM=$seed
        new_round "${figures[seed % 3]}" $((seed % (${#LENDERS[@]} - 1) + 1))
        "${@:2}"
        within_room
    done
}

@test "one after the other, exactly the first bank pays, under a limit on any figure" {
    banks east west
    for figure in sum count instalment; do
        new_round $figure 1
        for bank in east west; do
            apply_live carol $bank >$bank.stream
            while read -r step; do perform $bank "$step"; done < <(plan $bank)
        done
        [[ $(<paid) == east ]]
    done
}

@test "two banks, in seeded random interleavings" {
    banks east west
    rounds 3 interleave perform
    ((paying > 0))
}

@test "three banks, in seeded random interleavings" {
    banks east north west
    rounds 1 interleave perform
    ((paying > 0))
}

@test "two banks, whose stages are killed at random and run again" {
    strace -qq -o /dev/null true || skip 'strace cannot trace here'
    banks east west
    kills=0
    rounds 1 interleave perform_unluckily
    ((paying > 0 && kills > 0))
}

@test "three banks at the same time, and two payments of each hold" {
    alone() {
        local step
        apply_live carol "$1" >"$1.stream"
        while read -r step; do
            [[ $step != *pay* ]] || { perform "$1" "$step" & }
            perform "$1" "$step"
        done < <(plan "$1")
        wait $!
    }
    together() {
        local bank job jobs=()
        for bank in "${LENDERS[@]}"; do
            alone "$bank" 3>&- &
            jobs+=($!)
        done
        for job in "${jobs[@]}"; do wait "$job"; done
        [[ -z $(sort paid | uniq -d) ]]
    }
    banks east north west
    rounds 1 together
    new_round sum 3
    together
    [[ $(sort paid | xargs) == 'east north west' ]]
}

@test "a debt that moves between two lenders' responses is still counted" {
    only_lenders acme east zenith
    book east
    book acme U37,1000.00,100.00,5.00
    book zenith
    ask_hold alice east 100 --public --limit={1099.99,instalment=99.99,arrears=4.99} |
        respond_live east zenith >half
    book zenith U37,1000.00,100.00,5.00
    # No --as-of can date the repayment before the inquiry.
    printf 'id,balance\nU37,0\n' | octo-book import -H acme --update --force --as-of "$(moment "-$HOUR")"
    expect 1 '' 'respond_live acme <half | itemise east | claim alice | decide east'
    holds '[.limits[].within] == [false, false, false]'
    expect 3 'was released' octo-book pay -H east "$(newest_hold east)"
    owes alice 1000.00
}
