# Files of frames, as the scripts read and write them. Only octo-frames ever parses one.
# shellcheck shell=bash

# publish FILE: standard input becomes FILE, whole or not at all. Others may write in its folder, so
# no link is followed.
publish() {
    local draft=${1%/*}/.octo-$BASHPID-$RANDOM$RANDOM
    dd of="$draft" bs=64K conv=excl,fsync status=none && mv -fT -- "$draft" "$1" && return
    rm -f -- "$draft"
    return 1
}

# pick TYPES FILE...: the frames of those types. It fails only if they cannot be read or written:
# unlike octo-frames select, not for empty files, nor for a refusal among them.
pick() {
    local file
    for file in "${@:2}"; do
        if [[ -s $file ]]; then
            {
                octo-frames select --type "$1" -- "${@:2}" 2>/dev/null ||
                    octo-frames list -- "${@:2}" >/dev/null
            } | cat
            return
        fi
    done
}

# Why the refusals in FILE were sent, on one line. A batch may have hundreds, so it takes three.
reasons() {
    local text
    text=$(octo-frames reasons -- "$1" 2>/dev/null | uniq | head -n 3) || true
    printf %s "${text//$'\n'/; }"
}

# has TYPES FILE...: whether there is a frame of one of those types.
has() {
    [[ $(pick "$@" 2>/dev/null | wc -c) != 0 ]]
}
