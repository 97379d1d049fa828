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
    [[ -s $record/opening.octo ]] || fail_to_caller "$REJECTED" \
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

# With --from, the caller can open nothing in another's name.
begin_record() {
    take query,validity,question,live_consent
    [[ -s $offer ]] ||
        fail_to_caller "$UNREADABLE" "the call holds no query for that inquiry; send it again"
    octo-enroll request -H "$home" "$name" | octo-frames select --type certificate >"$scratch/own"
    step octo-verify query -H "$home" --from "$name" "$scratch/own" "$offer"
    mkdir -p "$record"
    keep opening "$output"
}

# ask_lenders: sets $status to 0 if all have answered, and else to "not yet".
ask_lenders() {
    status=0
    octo-fanout -H "$home" --deadline "$deadline" --timeout "$timeout" --tries "$tries" \
        "$record"/*.octo >"$output" || status=$?
    pick response "$output" >"$scratch/responses"
    [[ ! -s $scratch/responses ]] || keep responses "$scratch/responses"
    case $status in
    0 | "$NOT_YET") ;;
    "$USAGE") fail_to_caller "$SYSTEM" "the exchanger cannot call its lenders; tell its operator" ;;
    *) relay "$status" ;;
    esac
}

# close_or_wait SHARE: with "not yet" the caller still gets the challenge, and so knows that its query
# has arrived.
close_or_wait() {
    local status=0
    octo-noise close -H "$home" --new --min-coverage "$1" --after "$close_after" \
        "$record/opening.octo" | cat >"$output" || status=$?
    if ((status == NOT_YET)); then
        pick roster,challenge "$record/opening.octo"
        fail_to_caller "$NOT_YET" "$(reasons "$output")"
    fi
    ((status == 0)) || relay "$status"
    [[ ! -s $output ]] || keep closure "$output"
}

# open_inquiry ID SHARE: in a live inquiry, the lenders are asked only after the match.
open_inquiry() {
    local status
    record=$home/records/$name/$1
    [[ -s $record/opening.octo ]] || begin_record
    use_record "$record"
    if ! has live_table "$record/opening.octo"; then
        ask_lenders
        ((status == 0)) || close_or_wait "$2"
    fi
    pick roster,challenge,closure,live_table "$record"/*.octo
}

accept_consent() {
    take consent
    if [[ -s $offer ]]; then
        step octo-verify consent -H "$home" --new "$record/opening.octo" "$offer"
        keep consent "$offer" "$output"
    fi
    [[ -s $record/consent.octo ]] ||
        fail_to_caller "$NOT_YET" "the borrower's consent has not arrived; try again when she has sent it"
}

accept_match() {
    take match
    step octo-verify match -H "$home" --new "$record/opening.octo" "$offer"
    keep match "$offer" "$output"
}

# release_bundle [FLAG...]
release_bundle() {
    step octo-noise mix -H "$home" --new "$@" "$record/opening.octo" "$record/match.octo"
    keep bundle "$output"
    pick authorization,live_response,bundle "$record/match.octo" "$record/bundle.octo"
}

# A record holds the sealed responses and consent, which the exchanger's key can open; so it should
# not outlive its use.
prune_records() {
    local opening
    for opening in "$home"/records/*/*/opening.octo; do
        [[ -z $(octo-frames expired --ago "${keep}d" -- "$opening") ]] || rm -rf -- "${opening%/*}"
    done
}
