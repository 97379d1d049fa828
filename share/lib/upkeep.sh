# What cron has octo-shell do: fetch the directory, and keep the home's files from growing.
# shellcheck shell=bash disable=SC2154 # cli.sh and octo-shell set the variables

# Every lender's cron starts in the same second, and sshd drops some of a crowd.
wait_up_to() {
    (($1 == 0)) || sleep "$(shuf -i "0-$1" -n 1)"
}

sync_directory() {
    local serial try status
    find_ssh_config
    need ssh "OpenSSH's client"
    serial=$(octo-book status -H "$home" --serial)
    wait_up_to "$spread"
    for ((try = 1; ; try++)); do
        status=0
        call "$exchanger" "directory $serial" "$scratch/entries" "$timeout" 16384 </dev/null ||
            status=$?
        ((status == NOT_YET && try < tries)) || break
        wait_up_to $((30 * try))
    done
    ((status == 0)) || die "$status" "$exchanger: $trouble"
    octo-frames list "$scratch/entries" &>/dev/null || die "$UNREADABLE" "$exchanger: $STRAY_BYTES"
    octo-book sync -H "$home" "$scratch/entries"
}

# Only an absolute path shows that a file is gone, so a line with any other stays.
prune_list() {
    local line file
    [[ -e $to_send ]] || return 0
    sort -u -- "$to_send" | while IFS= read -r line; do
        file=${line#*$'\t'}
        [[ $file == /* && ! -e $file ]] || printf '%s\n' "$line"
    done >"$scratch/list"
    # The sender may be another user, so the list keeps its permissions.
    (
        umask "$(printf %o $((~0$(stat -L -c %a -- "$to_send") & 0777)))"
        publish "$(realpath -- "$to_send")" <"$scratch/list"
    )
}

prune_files() {
    prune_records
    [[ ! -e $home/calls.log ]] || mv -f "$home/calls.log" "$home/calls.log.old"
    [[ -z $to_send ]] || prune_list
}
