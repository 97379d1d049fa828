# Calling another party's octo-shell.
# shellcheck shell=bash disable=SC2034,SC2154 # variables pass to and from the scripts

# A host, user@host or ssh://user@host:port. Nothing else, since ssh may hand it to a shell.
DESTINATION='^[A-Za-z0-9_][][A-Za-z0-9_.@:/-]*$'

STRAY_BYTES='its reply is not frames; a start-up file there, such as .bashrc, may be printing, or'
STRAY_BYTES+=' its forced command is not octo-shell'

flag_ssh_config() {
    flag ssh-config FILE "ssh's configuration (default: ssh_config in the home, or ssh's own)"
}

flag_bus() {
    flag bus '' 'reach the exchanger over the bus, and not by ssh'
}

# Empties $exchanger, which then stands for the bus.
choose_bus() {
    [[ -z ${flag_given[exchanger]-} ]] || die "$USAGE" "give only one of --exchanger and --bus"
    [[ -e $home/bus.octo ]] || die "$USAGE" \
        "$home knows of no bus; give octo-bus join the file that the exchanger's octo-bus setup writes"
    exchanger=''
}

check_ssh_config() {
    [[ -z $ssh_config || -r $ssh_config ]] ||
        die "$USAGE" "cannot read $ssh_config; name ssh's configuration with --ssh-config"
}

need() {
    command -v "$1" >/dev/null || die "$SYSTEM" "$1 is not on the PATH; install $2"
}

# call DESTINATION REQUEST REPLY SECONDS MIB [FLAG...]
# Sends standard input, over the bus if DESTINATION is empty, and stores an answer of at most MIB in
# the file REPLY. On failure it returns one of the tools' statuses, and sets $trouble to the reason.
call() {
    local status=0 carrier=(octo-bus call)
    [[ -z $1 ]] || carrier=(octo-shell call --to "$1" ${ssh_config:+--ssh-config "$ssh_config"})
    "${carrier[@]}" -H "$home" --timeout "$4" --size-limit "$5" "${@:6}" -- "$2" >"$3" \
        2>"$3.errors" || status=$?
    ((status)) || return 0
    while read -r; do trouble=${REPLY#octo-*: }; done <"$3.errors"
    return "$status"
}
