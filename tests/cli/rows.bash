# What rows.bats and workbook.bats share. A file is given as one word, with ~ for each line's end.

# prepare HOME FILE: copies them to try and file.
prepare() {
    rm -rf try && cp -a "$1" try
    if [[ -f $2 ]]; then cp "$2" file; else echo "${2//\~/$'\n'}" > file; fi
    status=0
}

# attempt FILE [FLAG...]: imports into a copy of the lender, and sets $status, $said and $book.
attempt() {
    prepare "${LENDER:-acme}" "$1"
    said=$(octo-book import -H try file --json "${@:2}" 2>&1 > report) || status=$?
    book=$(octo-book show -H try)
    book=${book//.00/} book=${book//$'\t'/=} book=${book//$'\n'/ }
}

# field NAME: sets $value from the report. jq would take longer to start than the import takes.
field() {
    value=
    if [[ $(< report) =~ \"$1\":([0-9]+) ]]; then value=${BASH_REMATCH[1]}; fi
}

adds_up() {
    local name sum=0
    for name in rows header_rows total_rows excluded_rows skipped_rows; do
        field $name
        sum=$((sum + value))
    done
    field file_rows
    [[ $sum == "$value" ]]
}

complain() {
    printf '%s\n' "$1" "status $status, book '$book': $said"
    return 1
}

# reads BOOK FILE [FLAG...]: with no warning, and with every row accounted for.
reads() {
    warns '' "$@" || return
    [[ -z $said ]] || complain "$2"
}

# sums BOOK FILE [FLAG...]: rows that could have been people's are left out, and it says so.
sums() {
    warns 'left out as a sum' "$@"
}

# warns MESSAGE BOOK FILE [FLAG...]
warns() {
    attempt "${@:3}"
    # shellcheck disable=SC2053 # a message is a pattern
    if ! [[ $status == 0 && $book == "$2" && $said == *$1* ]] || ! adds_up; then complain "$3"; fi
}

# stops MESSAGE FILE [FLAG...]
stops() {
    attempt "${@:2}"
    # shellcheck disable=SC2053
    [[ $status == [24] && $book == "${KEPT:-}" && $said == *$1* ]] || complain "$2"
}

# enrols COUNT-OR-MESSAGE FILE [FLAG...]: how many users the list adds, or why it is refused.
enrols() {
    prepare "${EXCHANGER:-ex}" "$2"
    said=$(octo-enroll users -H try file --json "${@:3}" 2>&1 > report) || status=$?
    field added
    book=$value
    # shellcheck disable=SC2053
    [[ $book == "$1" || ($status == 4 && $1 == *[!0-9]* && $said == *$1*) ]] || complain "$2"
}

# member NAME FLAG...: a lender of a new consortium, whose exchanger is NAME.ex.
member() {
    octo-keygen exchanger -H "$1.ex" --name "$1" "${SMALL[@]}" "${@:2}" | tee "$1.charter" |
        octo-keygen lender -H "$1" --name "$1" | octo-enroll member -H "$1.ex" |
        octo-keygen accept -H "$1" > /dev/null
}
