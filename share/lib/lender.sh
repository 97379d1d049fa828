# A lender's answer to a file from the exchanger, for octo-spool.
# shellcheck shell=bash disable=SC2154 # cli.sh sets home, scratch and the flags' variables

flags_responding() {
    local seconds='^[0-9]{1,5}(\.[0-9]{1,3})?$'
    flag max-age AGE 'refuse unless the last ledger is at most this old, like 36h' '' "$AGE"
    flag respond-after SECONDS 'respond after this long, to hide how long the work took' '' \
        "$seconds"
    flag hold SECONDS 'an older name for --respond-after' '' "$seconds"
}

write_vitals() {
    octo-vitals write -H "$home" ${max_age:+--max-age "$max_age"}
}

# answer FILE: takes its directory entries, and writes the responses to its inquiries. Entries that
# are refused stop no inquiry that can do without them.
answer() {
    local status=0 delay=${respond_after:-$hold}
    octo-frames select --type directory -- "$1" >"$scratch/directory" || return
    if [[ -s $scratch/directory ]]; then
        octo-book sync -H "$home" "$scratch/directory" >/dev/null || status=$?
        has query,challenge "$1" || return "$status"
    fi
    octo-pir -H "$home" --new ${delay:+--respond-after "$delay"} \
        ${max_age:+--max-age "$max_age"} -- "$1"
}
