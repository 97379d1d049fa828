# Calling another party's octo-shell.
# shellcheck shell=bash disable=SC2034,SC2154 # variables pass to and from the scripts

# A host, user@host or ssh://user@host:port. Nothing else, since ssh may hand it to a shell.
DESTINATION='^[A-Za-z0-9_][][A-Za-z0-9_.@:/-]*$'

STRAY_BYTES='its reply is not frames; a start-up file there, such as .bashrc, may be printing, or'
STRAY_BYTES+=' its forced command is not octo-shell'

flag_ssh_config() {
    flag ssh-config FILE "ssh's configuration (default: ssh_config in the home, or ssh's own)"
}

# flags_patience NOTE: how long the exchanger tries to reach the lenders.
flags_patience() {
    flag deadline SECONDS "stop calling lenders after this long$1" 60 "$POSITIVE"
    flag timeout SECONDS "give up one call to a lender after this long$1" 20 "$POSITIVE"
    flag tries N 'call a lender at most N times' 3 "$POSITIVE"
}

find_ssh_config() {
    [[ $ssh_config || ! -e $home/ssh_config ]] || ssh_config=$home/ssh_config
    [[ -z $ssh_config || -r $ssh_config ]] ||
        die "$USAGE" "cannot read $ssh_config; name ssh's configuration with --ssh-config"
}

need() {
    command -v "$1" >/dev/null || die "$SYSTEM" "$1 is not on the PATH; install $2"
}

# call DESTINATION REQUEST REPLY SECONDS MIB [SSH-FLAG...]
# Sends standard input, and stores an answer of at most MIB in the file REPLY. On failure it returns
# one of the tools' statuses, and sets $trouble to the reason.
#
# A shared connection's master does the writing, and may outlive this call. So it gets only pipes,
# whose readers have their own limits of size and time.
call() {
    local status=0 lines=() most=$(($5 * 1048576)) in_time=(timeout --foreground -k 2 "$4")
    {
        "${in_time[@]}" ssh ${ssh_config:+-F "$ssh_config"} -T -a -x -o BatchMode=yes \
            -o ClearAllForwardings=yes -o LogLevel=ERROR "${@:6}" -- "$1" "$2" 2>&1 >&4 4>&- |
            "${in_time[@]}" tail -c 2000 >"$3.errors" 4>&-
    } 4>&1 | "${in_time[@]}" head -c $((most + 1)) >"$3" || status=$?
    if (($(stat -c %s -- "$3") > most)); then
        trouble="its reply is past the limit of $5 MiB; its forced command must be octo-shell"
        : >"$3"
        return "$UNREADABLE"
    fi
    ((status)) || return 0
    mapfile -t lines < <(tr -d '\r\0' <"$3.errors")
    trouble=${lines[*]}
    trouble=${trouble#octo-shell*: }
    case $status in
    "$USAGE" | "$REJECTED" | "$UNREADABLE" | "$SYSTEM" | "$NOT_YET") return "$status" ;;
    124 | 137) trouble="no answer in $4 s; try again later, or raise --timeout" ;;
    255) trouble="${trouble:-the connection was lost}; check the address and keys, or try later" ;;
    *)
        trouble="exit status $status${trouble:+, $trouble}; its forced command must be octo-shell"
        return "$SYSTEM"
        ;;
    esac
    : >"$3"
    return "$NOT_YET"
}
