# What --wait does: trying again until it has run out.
# shellcheck shell=bash disable=SC2154 # cli.sh sets scratch and the flags' variables

# persist COMMAND...: repeats it while it says "not yet". It sets $trouble. The time that a try has
# taken counts towards the pause, since the exchanger holds a call while it waits for lenders.
persist() {
    local status pause=1 began left
    while :; do
        status=0 began=$SECONDS
        "$@" || status=$?
        ((status == NOT_YET && wait > SECONDS)) || return "$status"
        left=$(((began + pause < wait ? began + pause : wait) - SECONDS))
        ((left <= 0)) || sleep "$left"
        ((pause >= 4)) || pause=$((2 * pause))
    done
}

# await FILE COMMAND [WORD...]: the same, for a command that is given that file before its words. It
# runs again as soon as the file has changed, and each second in any case.
#
# It looks fifty times a second, and starts no process to do so. Unlike inotify, that also sees what
# another machine has written in a shared folder.
await() {
    local status naps was_there
    while :; do
        status=0 was_there=''
        : >"$scratch/looked"
        [[ ! -s $1 ]] || was_there=yes
        "$2" "$1" "${@:3}" || status=$?
        ((status == NOT_YET && wait > SECONDS)) || return "$status"
        [[ ${silence-} ]] || exec {silence}<> <(:)
        for ((naps = 0; naps < 50 && wait > SECONDS; naps++)); do
            read -rt 0.02 -u "$silence" || true
            [[ -s $1 ]] || continue
            [[ $was_there && ! $1 -nt $scratch/looked && ! ${1%/*} -nt $scratch/looked ]] || break
        done
    done
}
