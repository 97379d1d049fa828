# Calling another party's octo-shell.
# shellcheck shell=bash disable=SC2034,SC2154 # variables pass to and from the scripts

# A host, user@host or ssh://user@host:port. Nothing else, since ssh may hand it to a shell.
DESTINATION='^[A-Za-z0-9_][][A-Za-z0-9_.@:/-]*$'

flag_ssh_config() {
    flag ssh-config FILE "ssh's configuration (default: ssh_config in the home, or ssh's own)"
}

# How long the exchanger tries to reach the lenders.
flags_patience() {
    flag deadline SECONDS 'stop calling lenders after this long' 60 "$POSITIVE"
    flag timeout SECONDS 'give up one call to a lender after this long' 20 "$POSITIVE"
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
# Sends standard input, and stores at most MIB of the answer in the file REPLY. On failure it
# returns one of the tools' statuses, and sets $trouble to the reason.
call() {
    local status=0 lines=()
    (
        trap '' XFSZ
        ulimit -f $(($5 * 1024)) 2>/dev/null || true # it fails if a lower limit is in force
        exec timeout --foreground -k 2 "$4" ssh ${ssh_config:+-F "$ssh_config"} -T -a -x \
            -o BatchMode=yes -o ClearAllForwardings=yes -o LogLevel=ERROR "${@:6}" -- "$1" "$2"
    ) >"$3" 2>"$3.errors" || status=$?
    ((status)) || return 0
    mapfile -t lines < <(tail -c 2000 -- "$3.errors" | tr -d '\r\0')
    trouble=${lines[*]}
    trouble=${trouble#octo-shell*: }
    case $status in
    "$USAGE" | "$REJECTED" | "$UNREADABLE" | "$SYSTEM" | "$NOT_YET") return "$status" ;;
    124 | 137) trouble="no answer in $4 s; try again later" ;;
    255) trouble="${trouble:-the connection was lost}; check the address and keys, or try later" ;;
    *)
        trouble="exit status $status${trouble:+, $trouble}; its forced command must be octo-shell"
        return "$SYSTEM"
        ;;
    esac
    : >"$3"
    return "$NOT_YET"
}
