# An inquiry as a plan: one step a line, each a home and a command. A test can then stop it anywhere,
# or give a party's steps to other tools. The lenders are those in LENDERS.
# shellcheck disable=SC2154 # the loading file sets LENDERS

# statement_plan WALLET ORIGINATOR QUERY-FLAGS [CMP-FLAGS]
statement_plan() {
    echo "$1 octo-wallet apply --to $2.cert --allow sum,count,variance,limit"
    echo "$2 octo-query $3"
    [[ -z ${4-} ]] || echo "$2 octo-cmp ask $4"
    echo 'ex octo-verify query'
    printf '%s octo-pir\n' "${LENDERS[@]}"
    echo "$1 octo-prove consent --min-group 1"
    [[ -z ${4-} ]] || echo "$1 octo-cmp answer"
    printf '%s\n' 'ex octo-verify consent' "$2 octo-prove match" 'ex octo-verify match' \
        'ex octo-noise collect' 'ex octo-noise mix' "$2 octo-verify result --json"
}

# live_plan WALLET ORIGINATOR QUERY-FLAGS [CMP-FLAGS]
live_plan() {
    echo "$1 octo-wallet apply --to $2.cert --live --min-group 1 --max-hold 400" \
        '--allow sum,count,instalment,arrears,limit,limit:count,limit:instalment'
    echo "$2 octo-query --live $3"
    [[ -z ${4-} ]] || echo "$2 octo-cmp ask $4"
    printf '%s\n' 'ex octo-verify query' "$2 octo-prove match" 'ex octo-verify match'
    printf '%s octo-pir\n' "${LENDERS[@]}"
    printf '%s\n' 'ex octo-noise collect' 'ex octo-noise mix' "$2 octo-verify bundle" \
        "$1 octo-prove claim"
    [[ -z ${4-} ]] || echo "$1 octo-cmp answer"
    echo "$2 octo-verify result --json"
}

WRAPPER=()

# as HOME COMMAND...: that party runs the command, under WRAPPER. If the link HOME.tools exists, its
# tools are in that folder.
as() {
    local tools=''
    [[ ! -L $1.tools ]] || tools=$1.tools/
    "${WRAPPER[@]}" "$tools$2" "${@:3}" -H "$1"
}

# step_output STREAM HOME COMMAND...: prints what that step adds to the stream, or its result.
step_output() {
    case "$3 ${4-}" in
    'octo-wallet apply') as "${@:2}" ;;
    'octo-verify result') as "${@:2}" "$1" ;;
    *) as "${@:2}" --new "$1" ;;
    esac </dev/null
}

# take_steps STREAM: those on standard input. Each adds to the file STREAM, but a result is printed.
take_steps() {
    local step
    while read -ra step; do
        if [[ ${step[2]-} == result ]]; then
            step_output "$1" "${step[@]}" || return
        else
            step_output "$1" "${step[@]}" >"$1.last" || return
            cat "$1.last" >>"$1"
        fi
    done
}

# mixed_consortium VERSION HOME...: those parties run that release. alice owes acme 1000.00 and bank 250.00.
mixed_consortium() {
    local home
    need_release "$1"
    for home in ex acme bank alice; do ln -s "$OCTO_BUILD/bin" $home.tools; done
    for home in "${@:2}"; do
        ln -sfn "$RELEASES/$1/bin" "$home.tools"
        [[ $("$home.tools/octo-pir" --version) == *" $1 "* ]]
    done
    as ex octo-keygen exchanger --name test "${SMALL[@]}" --shape 3x2 >charter.octo
    as acme octo-keygen lender --name acme charter.octo >acme.request
    as bank octo-keygen originator --name bank --lender charter.octo >bank.request
    { echo id && seq -f 'U%.0f' 0 8; } | as ex octo-enroll users >/dev/null
    as ex octo-enroll kit U7 | as alice octo-keygen borrower
    for home in acme:1000.00 bank:250.00; do
        set -- "${home%:*}" "${home#*:}"
        as ex octo-enroll member "$1.request" | as "$1" octo-keygen accept >"$1.cert"
        as ex octo-enroll list | as "$1" octo-book sync
        printf '%s\n' id,balance "U7,$2" U6,19.99 | as "$1" octo-book import >/dev/null
        as "$1" octo-book statement U7 | as alice octo-wallet add
    done
}
