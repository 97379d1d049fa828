# Interrupts a command at its system calls, with strace. A few points are tried by default, chosen
# around the commit; with OCTO_CRASH=all, every one is.

CHANGES=write,pwrite64,fsync,fdatasync,ftruncate,fchmod
CHANGES+=',?mkdir,mkdirat,?rename,?renameat,renameat2,?link,linkat,?unlink,unlinkat'

exhaustive() {
    [[ ${OCTO_CRASH-} == all ]]
}

# LeakSanitizer cannot work under ptrace; the rest of AddressSanitizer can.
traced() {
    ASAN_OPTIONS=${ASAN_OPTIONS-}:detect_leaks=0 strace -qq -o trace -e "trace=$CHANGES" "$@"
}

# Reads a trace, and prints a fault to inject on each line. A full disk stays full for the database;
# write() fails only once, so that the message gets out, and never for a message.
points() {
    awk -F '(' -v all="$(exhaustive && echo 1)" '
        /^[a-z]/ { total[$1]++ }
        /^write\(2,/ { message[total[$1]] }
        END {
            for (call in total) for (n = 1; n <= total[call]; n++) {
                middle = call == "pwrite64" && n == int(total[call] * 0.75) + 1
                last = n == total[call] && call ~ /link|rename|fdatasync/
                if (all || last)
                    print call ":signal=KILL:when=" n
                if ((all || middle) && call !~ /unlink|fchmod/ && !(call == "write" && n in message))
                    print call ":error=ENOSPC:when=" n (call == "write" ? "" : "+")
            }
        }' trace
}

restore() {
    rm -rf "$1"
    [[ ! -e saved ]] || cp -a saved "$1"
}

intact() {
    [[ ! -e $1/state.db ]] || [[ $(sqlite3 "$1/state.db" 'PRAGMA integrity_check') == ok ]]
}

# faults HOME AFTER COMMAND...: from the home as it is now, interrupts the command at each point,
# with its output in `first`, then calls AFTER with the command. The home is checked in a copy, so
# that the tools must recover it by themselves. A command that only reads may succeed on a full disk,
# if $reads_as names the file that its output must then equal.
faults() {
    local home=$1 after=$2 point status
    shift 2
    rm -rf saved
    [[ ! -e $home ]] || cp -a "$home" saved
    traced "$@" -H "$home" -j 1 >first
    points >plan
    [[ -s plan ]]
    while read -r point; do
        echo "$* at $point"
        restore "$home"
        status=0
        traced -e "inject=$point" "$@" -H "$home" -j 1 >first 2>complaint </dev/null || status=$?
        case $point/$status in
        *KILL*/137 | *sync*ENOSPC*/0) ;; # SQLite overlooks a directory that cannot be synced
        renameat2*ENOSPC*/0) ;;          # a new key file is then linked into place
        *ENOSPC*/0) cmp first "${reads_as:?it exited 0 on a full disk}" ;;
        *ENOSPC*/5)
            grep -qE 'space|disk' complaint
            [[ $(types first 2>/dev/null) != refusal ]] || : >first
            ;;
        *) cat complaint && return 1 ;;
        esac
        rm -rf copy
        [[ ! -e $home ]] || cp -a "$home" copy
        intact copy
        "$after" "$@" -H "$home"
    done <plan
    restore "$home"
}

rerun() {
    "$@" >out </dev/null
    "$check"
}

# survives HOME CHECK COMMAND...: after each fault, and after a race of two copies, the command has
# written `out` and CHECK holds. The home is left as the race leaves it.
survives() {
    local check=$2
    faults "$1" rerun "${@:3}"
    "${@:3}" -H "$1" >first 3>&- &
    "${@:3}" -H "$1" >out
    wait $!
    intact "$1"
    "$check"
}

# Whatever got out before the fault is what the rerun writes.
repeats() {
    [[ -s out ]] && cmp -n "$(stat -c %s first)" first out
}

# stage HOME COMMAND...: a step that must happen once, from and to the file `stream`.
stage() {
    survives "$1" repeats "${@:2}" --new stream
    cat out >>stream
}
