# Files of frames, as the scripts read and write them. Only octo-frames ever parses one.
# shellcheck shell=bash disable=SC2154 # cli.sh sets scratch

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

# field TYPE NAME FILE: that field of each frame of that type, one a line. The listing goes through
# a file, because bash reads a pipe a byte at a time.
field() {
    local first name value picked=$scratch/field-$BASHPID
    pick "$1" "$3" >"$picked" || return
    [[ -s $picked ]] || return 0
    octo-frames show "$picked" >"$picked.text" || return
    while read -r first _ name value; do
        [[ $first == "$1" || $name != "$2" ]] || printf '%s\n' "$value"
    done <"$picked.text"
}

# Why the refusals in FILE were sent, on one line.
reasons() {
    local text
    text=$(field refusal reason "$1" 2>/dev/null) || true
    printf %s "${text//$'\n'/; }"
}

# Prints "ID STAGE MISSING..." for each inquiry in the files. Names hold no spaces and no quotes.
standings() {
    local line missing
    octo-frames status --json -- "$@" | while read -r line; do
        missing=''
        [[ ! $line =~ \"missing\":\[([^]]*)\] ]] || missing=${BASH_REMATCH[1]//[\",]/ }
        [[ $line =~ ^\{\"inquiry\":\"([0-9a-f]{64})\",\"stage\":\"([a-z]+)\" ]]
        echo "${BASH_REMATCH[1]} ${BASH_REMATCH[2]} $missing"
    done
}
