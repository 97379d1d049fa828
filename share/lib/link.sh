# octo-inquire borrower --link: carrying her frames to a desk and back, and asking her twice.
# The link and its token stay in $scratch, out of every list of arguments.
# shellcheck shell=bash disable=SC2034,SC2154 # variables pass between this file and octo-inquire

hidden_link=${OCTO_HIDDEN_LINK-}
unset OCTO_HIDDEN_LINK

wallet() {
    octo-link "$1" -H "$home" --link-file "$scratch/link" "${@:2}"
}

read_stage() {
    local line token
    line=$(wallet status)
    read -r stage desk token inquiry has_reply <<<"$line"
    printf 'Authorization: Bearer %s\n' "$token" >"$scratch/header"
}

# request PATH [FILE]: sets $status and leaves the body in $scratch/body. It tries again, with the
# same bytes, while the desk is busy, out of reach or not ready, and --wait lasts.
request() {
    local pause=50 options=(--header "@$scratch/header" --output "$scratch/body")
    [[ -z ${2-} ]] || options+=(--header 'Content-Type: application/octet-stream' --data-binary "@$2")
    [[ -z $cacert ]] || options+=(--cacert "$cacert")
    [[ $desk == https:* ]] || options+=(--noproxy '*')
    while :; do
        : >"$scratch/body"
        status=$(curl --disable --silent --show-error --globoff --header Expect: --max-time "$timeout" \
            --max-filesize 16M --write-out '%{http_code}' "${options[@]}" --url "$desk/v1/$1" \
            2>"$scratch/trouble" </dev/null) || status=curl-$?
        [[ $status != 429 ]] || ! grep -q too-many-applications "$scratch/body" ||
            die "$REJECTED" "this link has been tried too often; ask the lender for a new one"
        case $status:$1 in
        202:items/*) trouble="the lenders have not all answered yet" ;;
        429:* | 5??:*) trouble="the desk at $desk is busy" ;;
        curl-60:* | curl-77:*)
            die "$REJECTED" "the certificate of $desk is not one that this machine trusts; do not" \
                "go on, or if the lender gave you its own authority's, name that with --cacert"
            ;;
        curl-63:*) die "$UNREADABLE" "the desk sent over 16 MiB; ask the lender for a new link" ;;
        curl-*) trouble="cannot reach $desk: $(head -n 1 "$scratch/trouble")" ;;
        *) return 0 ;;
        esac
        ((SECONDS < deadline)) || die "$NOT_YET" "$trouble; run this again with the same link"
        [[ $status != 429 ]] || ((pause >= 1000)) || pause=1000
        sleep "$((pause / 1000)).$(printf %03d $((pause % 1000)))"
        ((pause >= 1000)) || pause=$((pause * 3 / 2))
    done
}

# expect STATUS: ends the run with the reason, unless the last request gave that.
expect() {
    [[ $status != "$1" ]] || return 0
    case $status:$(head -c 1024 "$scratch/body" | tr -cd '[:graph:]') in
    401:*) die "$REJECTED" "the desk does not know this link; ask the lender for a new one" ;;
    410:*) die "$REJECTED" "this link has ended or expired; ask the lender for a new one" ;;
    409:*'"application-failed"'*)
        wallet retry
        die "$REJECTED" "the desk did not accept your application; check that the link is for you" \
            "and that this wallet has your newest kit, and run this again"
        ;;
    409:*) die "$REJECTED" "another wallet has used this link; tell the lender, and ask for a new one" ;;
    *) die "$UNREADABLE" "$desk replied with HTTP status $status; check the link, or tell the lender" ;;
    esac
}

# ask QUESTION YES NO: whether she typed the first word, or else the second. Neither is a default.
ask() {
    local answer
    while :; do
        printf '\n%s [%s] ' "$1" "${2:+$2/}$3" >&2
        read -r answer || {
            echo >&2
            die "$NOT_YET" "you did not choose, so nothing more was sent; run this again, or in a" \
                "script give --yes or --decline"
        }
        answer=${answer//[[:space:]]/}
        [[ -t 0 ]] || echo >&2
        case ${answer,,} in
        '') ;;
        y | yes | "$2") [[ -z $2 ]] || break ;;
        n | no | "$3") deadline=$((SECONDS + wait)) && return 1 ;;
        esac
    done
    deadline=$((SECONDS + wait))
}

open_link() {
    local floor=(--min-group "$min_group")
    [[ -z ${flag_given[min-coverage]-} ]] || floor+=(--min-coverage "$min_coverage")
    request invitation
    expect 200
    wallet show "${floor[@]}" ${json:+--json} "$scratch/body"
    if [[ $decline ]] || { [[ -z $yes ]] && ! ask 'Do you allow this?' allow decline; }; then
        die "$REJECTED" "you declined, and nothing was sent"
    fi
    wallet allow "${floor[@]}" "$scratch/body" >/dev/null
}

send_application() {
    wallet application >"$scratch/application"
    request application "$scratch/application"
    expect 202
}

fetch_items() {
    [[ -z $just_allowed ]] || send_application
    request "items/$inquiry"
    if [[ $status == 404 ]]; then
        send_application
        request "items/$inquiry"
    fi
    expect 200
    mv "$scratch/body" "$scratch/items"
}

# If the wallet cannot answer, only she may decline: one sent at once would tell the desk why.
review_and_choose() {
    local reviewed=0
    fetch_items
    [[ $json ]] || echo
    wallet review ${json:+--json} "$scratch/items" || reviewed=$?
    read_stage
    if [[ $stage == looked ]]; then
        exit "$reviewed"
    elif ((reviewed == 0)); then
        if [[ $yes ]] || ask 'Send your answer?' send decline; then wallet send; else wallet decline; fi
    elif [[ $yes ]] || ask 'You cannot answer. Leave the application open, or decline?' leave decline; then
        exit "$reviewed"
    else
        wallet decline
    fi
}

send_reply() {
    if [[ $has_reply != reply ]]; then
        [[ -e $scratch/items ]] || fetch_items
        wallet prepare "$scratch/items"
    fi
    wallet reply >"$scratch/reply"
    request answer "$scratch/reply"
    expect 204
    wallet finish
}

run_link() {
    local stage desk inquiry has_reply status trouble deadline just_allowed=''
    [[ ${flag_given[wait]-} ]] || wait=300
    [[ ${flag_given[timeout]-} ]] || timeout=60
    deadline=$((SECONDS + wait))
    if [[ $link_file ]]; then head -c 4096 -- "$link_file"; else printf %s "$link"; fi >"$scratch/link"
    read_stage
    if [[ $stage == new ]]; then
        open_link
        just_allowed=yes
        read_stage
    fi
    if [[ $decline ]]; then
        wallet decline
    elif [[ $stage == allowed || $stage == looked ]]; then
        review_and_choose
    fi
    read_stage
    [[ $stage != sending && $stage != declining ]] || send_reply
    if [[ $stage == declin* && $decline ]]; then
        say "your application is withdrawn"
    elif [[ $stage == declin* ]]; then
        die "$REJECTED" "you declined; the lender is told that, and not why"
    else
        say "your answer has been sent; the lender will tell you what it decides"
    fi
}

# hide_link ARGUMENT...: if they hold a link, runs the script again without it, so that it leaves
# the process list within moments. It goes on in the environment, which only its owner can read.
hide_link() {
    local kept=() found=''
    while (($#)); do
        case $1 in
        --link) (($# > 1)) && found=$2 && shift || kept+=("$1") ;;
        --link=?*) found=${1#*=} ;;
        *) kept+=("$1") ;;
        esac
        shift
    done
    [[ -z $found ]] || OCTO_HIDDEN_LINK=$found exec "$BASH" "$0" "${kept[@]}"
}
