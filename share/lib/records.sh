# The exchanger's side of an inquiry, for octo-shell.
#
# The folder records/ORIGINATOR/ID in the home is the inquiry's record, with a file for each step.
# A file appears only after a tool has accepted its frames, so nothing that a caller or a lender
# makes up can spoil the inquiry. The tools repeat their outputs, so a lost file can be made again.
# shellcheck shell=bash disable=SC2154 # cli.sh and octo-shell set the variables

lock_record() {
    exec {lock}<"$record"
    flock "$lock"
}

# use_record FOLDER: another originator's inquiry looks like one that was never opened.
use_record() {
    record=$1
    [[ -s $record/opening.octo ]] || refuse "$REJECTED" \
        "no such inquiry is on record here; if it has expired, begin with a new application"
    lock_record
}

# keep NAME FILE...: the frames become that part of the record.
keep() {
    octo-frames select --inquiry "${record##*/}" --except refusal -o "$record/$1.octo" "${@:2}"
}

# take TYPES: leaves in $offer the caller's frames of those types, for this inquiry alone.
take() {
    offer=$scratch/offer
    : >"$offer"
    [[ -s $input ]] || return 0
    step octo-frames select --inquiry "${record##*/}" --type "$1" "$input"
    mv "$output" "$offer"
}

# The query must cite the caller's own certificate, so it can open nothing in another's name.
begin_record() {
    take query,validity,question
    [[ -s $offer ]] ||
        refuse "$UNREADABLE" "the call holds no query for that inquiry; send it again"
    octo-enroll request -H "$home" "$name" | octo-frames select --type certificate >"$scratch/own"
    [[ $(field query certificate "$offer") == "$(field certificate hash "$scratch/own")" ]] ||
        refuse "$REJECTED" "the query is not made with the current certificate of $name;" \
            "use that member's home, and a new application"
    step octo-verify query -H "$home" "$scratch/own" "$offer"
    mkdir -p "$record"
    keep opening "$output"
}

# 0.8 is 800000.
millionths() {
    local decimals=${1:2}000000
    echo $((${1:0:1} * 1000000 + 10#${decimals:0:6}))
}

# close_or_wait SHARE: closing cannot be undone, so it needs the exchanger's delay to have passed,
# and enough lenders for the originator.
close_or_wait() {
    local missing total answered opened wait silence
    read -r _ _ missing < <(standings "$record"/*.octo)
    read -ra missing <<<"$missing"
    read -r total _ < <(field roster names "$record/opening.octo")
    read -r opened _ < <(field challenge opened "$record/opening.octo")
    answered=$((total - ${#missing[@]}))
    wait=$((opened / 1000000 + close_after - EPOCHSECONDS))
    printf -v silence '%s, ' "${missing[@]:0:20}"
    silence="$answered of $total lenders have answered, and not yet ${silence%, }"
    ((${#missing[@]} <= 20)) || silence+=" and $((${#missing[@]} - 20)) more"

    if ((answered == 0 || answered * 1000000 < $(millionths "$1") * total)); then
        silence+='; try again later, or go on without them with a lower --min-coverage'
    elif ((wait > 0)); then
        silence+="; try again in $wait s, when the inquiry may be closed without them"
    else
        step octo-noise close -H "$home" --new "$record/opening.octo"
        keep closure "$output"
        return
    fi
    pick roster,challenge "$record/opening.octo"
    refuse "$NOT_YET" "$silence"
}

# open_inquiry ID SHARE
open_inquiry() {
    local status=0
    record=$home/records/$name/$1
    [[ -s $record/opening.octo ]] || begin_record
    use_record "$record"
    octo-fanout -H "$home" --deadline "$deadline" --timeout "$timeout" --tries "$tries" \
        "$record"/*.octo >"$output" || status=$?
    pick response "$output" >"$scratch/responses"
    [[ ! -s $scratch/responses ]] || keep responses "$scratch/responses"
    case $status in
    0) ;;
    "$NOT_YET") close_or_wait "$2" ;;
    "$USAGE") refuse "$SYSTEM" "the exchanger cannot call its lenders; tell its operator" ;;
    *) relay "$status" ;;
    esac
    pick roster,challenge,closure "$record"/*.octo
}

accept_consent() {
    take consent
    if [[ -s $offer ]]; then
        step octo-verify consent -H "$home" --new "$record/opening.octo" "$offer"
        keep consent "$offer" "$output"
    fi
    [[ -s $record/consent.octo ]] ||
        refuse "$NOT_YET" "the borrower's consent has not arrived; try again when she has sent it"
}

release_bundle() {
    take match
    step octo-verify match -H "$home" --new "$record/opening.octo" "$offer"
    keep match "$offer" "$output"
    step octo-noise mix -H "$home" --new "$record/opening.octo" "$record/match.octo"
    keep bundle "$output"
    pick authorization,bundle "$record/match.octo" "$record/bundle.octo"
}

# A record holds the sealed responses and consent, which the exchanger's key can open; so it should
# not outlive its use.
prune_records() {
    local opening expires
    for opening in "$home"/records/*/*/opening.octo; do
        expires=$(field challenge expires "$opening") || continue
        if ((${expires%% *} / 1000000 + keep * 86400 < EPOCHSECONDS)); then
            rm -rf -- "${opening%/*}"
        fi
    done
}
