# The machines' clock, their cron, and a record of how much each one stores.
# shellcheck disable=SC2034 # deploy.bash reads CLOCK and SSHD_SECONDS

CLOCK_FILE=$BATS_FILE_TMPDIR/clock
SIZES=$BATS_FILE_TMPDIR/sizes
CRON_MAIL=$BATS_FILE_TMPDIR/cron-mail
SSHD_SECONDS=14400

# Every process reads the offset from CLOCK_FILE.
start_clock() {
    CLOCK=("LD_PRELOAD=$(faketime -f +0 printenv LD_PRELOAD)" NO_FAKE_STAT=1 TZ=UTC
        "FAKETIME_TIMESTAMP_FILE=$CLOCK_FILE" FAKETIME_DONT_FAKE_MONOTONIC=1)
    FIRST_DAY=$(((EPOCHSECONDS / 86400 + 2) * 86400))
    day=0
    set_clock 0 0
}

# set_clock HOUR MINUTE, on $day
set_clock() {
    now=$((FIRST_DAY + day * 86400 + $1 * 3600 + $2 * 60))
    echo "+$((now - EPOCHSECONDS))" >"$CLOCK_FILE.new"
    mv "$CLOCK_FILE.new" "$CLOCK_FILE"
}

# The kernel dates new files by the real clock, so those whose age matters are dated again.
date_files() {
    find "$MACHINES"/*/{spool,loans.csv} -type f ! -newermt "@$FIRST_DAY" \
        -exec touch -d "@$now" {} + 2>/dev/null || true
}

# run_jobs PATTERN MACHINE...: side by side. What they print, and any failure, goes to CRON_MAIL.
run_jobs() {
    local machine jobs=()
    for machine in "${@:2}"; do
        { cron "$machine" "$1" || echo "$machine: a job exited with $?"; } >>"$CRON_MAIL" 2>&1 &
        jobs+=($!)
    done
    wait "${jobs[@]}"
}

# run_night MACHINE...: each daily job of their crontabs, at its time.
run_night() {
    local hour minute
    while read -r hour minute; do
        set_clock "$hour" "$minute"
        run_jobs "^$minute $hour " "$@"
    done < <(awk '$1 ~ /^[0-9]+$/ && $2 ~ /^[0-9]+$/ { print $2, $1 }' "$MACHINES"/*/crontab |
        sort -u -k 1,1n -k 2,2n)
}

no_mail() {
    [[ ! -s $CRON_MAIL ]] || { echo "day $day:" && cat "$CRON_MAIL" && false; }
}

# measure MACHINE...: adds to SIZES the rows of each table, the bytes of each database, the lines of
# each log and list, and the files in each folder.
measure() {
    local machine db
    for machine; do
        db=$MACHINES/$machine/octo/state.db
        {
            sqlite3 "$db" "SELECT format('SELECT %Q, count(*) FROM %s;', 'table:' || name, name)
                FROM sqlite_schema WHERE type = 'table'" | sqlite3 -separator ' ' "$db"
            stat -c 'state.db %s' "$db"
            cd "$MACHINES/$machine" || return
            find . -name nightly -prune -o -type f \( -name '*.log*' -o -name '*.tsv' -o -name '*.txt' \) \
                -exec grep -Hc '' {} + | tr : ' '
            find . -mindepth 1 -name nightly -prune -o -printf '%h\n' | cut -d / -f 1-3 | sort | uniq -c |
                awk '{ print $2 "/", $1 }'
        } | sed "s/^/$day $machine:/" >>"$SIZES"
    done
}

# Prints each thing that is larger all through the last eight weeks than ever in days 180 to 270, and
# by how much.
growing() {
    awk '$1 >= 180 && $1 <= 270 && $3 > most[$2] { most[$2] = $3 }
         $1 > 365 - 56 && (!($2 in least) || $3 < least[$2]) { least[$2] = $3 }
         END { for (key in least) if (least[key] > most[key]) print key, least[key] - most[key] }' \
        "$SIZES" | LC_ALL=C sort
}
