# Sharing a members' key in the live world, and inquiries that give a pass.
# shellcheck disable=SC2154 # live.bash sets LENDERS, and bats sets output

# make_key LENDER NAME: NAME.key, and its fingerprint in NAME.hex.
make_key() {
    octo-keygen members-key -H "$1" -o "$2.key" 2>&1 | grep -oE '[0-9a-f]{64}' >"$2.hex"
}

# adopt MEMBER NAME
adopt() {
    octo-keygen adopt -H "$1" --fingerprint "$(<"$2.hex")" "$2.key"
}

# The originator bank and every lender adopt the next key.
share_key() {
    local member
    make_key "${LENDERS[0]}" members
    for member in bank "${LENDERS[@]}"; do adopt "$member" members; done
}

switch_all() {
    local lender
    share_key
    for lender in "${LENDERS[@]}"; do octo-book passes -H "$lender" on; done
}

# altered_key FIELD CHANGE: members.key with that change, as altered.key, and a fingerprint that fits.
altered_key() {
    cheat alter -H acme --type members_key --field "$1" --change "$2" members.key >altered.key
    tail -c 32 altered.key | od -An -v -tx1 | tr -d ' \n' >altered.hex
}

# ask_with_id WALLET ORIGINATOR QUERY-FLAG...: up to the authorization, for the sum.
ask_with_id() {
    apply_live "$1" "$2" | octo-query -H "$2" --live --ask sum "${@:3}" | open_live "$2"
}

# items_for WALLET ORIGINATOR QUERY-FLAG...: the same, up to the items.
items_for() {
    ask_with_id "$@" | respond_live | itemise "$2"
}

# Leaves each lender's vitals in replies/.
gather_vitals() {
    local lender
    for lender in "${LENDERS[@]}"; do
        mkdir -p "replies/$lender"
        octo-vitals write -H "$lender" >"replies/$lender/vitals"
        echo "ssh $EPOCHSECONDS $EPOCHSECONDS" >"replies/$lender/call"
    done
}

report() {
    gather_vitals
    run octo-vitals exchanger -H ex --min-free 1 --json replies
}

# passes_are 'LEVEL MEMBER WORDS'...: the last report's checks of passes that are not ok are exactly
# these, and each remedy has those words.
passes_are() {
    local found level member words
    mapfile -t found < <(jq -r 'select(.check == "passes" and .remedy) | "\(.level) \(.subject) \(.remedy)"' \
        <<<"$output" | sort -k 2,2)
    printf '%s\n' "${found[@]}"
    ((${#found[@]} == $#)) || return
    for found in "${found[@]}"; do
        read -r level member words <<<"$1"
        [[ $found == "$level $member "*"$words"* ]] || return
        shift
    done
}
