#!/usr/bin/env bats
# octo-link: her side of a desk, against an originator that signs what it likes.
# shellcheck disable=SC2154 # bats sets output

load helpers
load live

LINK='https://wallet.example/#desk=https%3A%2F%2Fdesk.example&token=000102030405060708090a0b0c0d0e0f'

setup() {
    live_world
    echo "$LINK" >link.txt
}

invite() { "$OCTO_BUILD/tests/tools/invite" east "$LINK" "$@" >invitation; }
her() { octo-link "$1" -H alice --link-file link.txt "${@:2}"; }
stage() { her status --json | jq -r .stage; }

# items_for 'QUERY-FLAGS' ASK-FLAG...: east's inquiry, as far as her items.
items_for() {
    # shellcheck disable=SC2086 # several flags
    her allow invitation | octo-query -H east --live $1 | octo-cmp ask -H east "${@:2}" |
        open_live east | respond_live | itemise east >items
}

@test "she reads who asks and what lenders report, and only her choice lets the answer out" {
    invite hold=50000 instalment=4000 public=2 limit=3 $'purpose=Fees\e[2J'
    run -0 her show invitation
    says 'east asks' 'Fees\x1b[2J' 'lenders that you owe is at most 3' 'limit that you cannot see' \
        'loan of 500.00 USD in your name, at 40.00 a month'
    [[ $(stage) == new ]]
    items_for '--hold 500 --hold-instalment 40' --limit 5000 --public-limit count=3
    cmp <(her allow invitation) <(her application)
    expect 4 'review what the lenders report first' her send

    run -0 her review --json items
    holds '[.reports[] | .lender] == ["acme", "east", "zenith"] and .sum == "1750.00" and .count == 3'
    holds '.reports[1].balance == "500.00" and .reports[1].instalment == "40.00" and .silent == []'
    her prepare items
    expect 4 'first choose' her reply
    expect 4 'send or decline first' her finish
    expect 3 'already been asked' her retry
    run -0 her review items
    says 'in all' 1750.00 'include the loan of 500.00'

    her send
    her reply >answer
    expect 3 'already chosen to send' her decline
    cmp answer <(her send && her reply)
    run -0 decide east items answer
    holds .within_limit
    her finish
    [[ $(stage) == sent ]]
    expect 4 'this link is finished' her reply
}

@test "her token under another desk's address leads nowhere" {
    invite
    her allow invitation >application
    her decline
    echo "${LINK/desk.example/thief.example}" >link.txt
    for verb in status 'application -a' 'reply -a' finish retry; do
        # shellcheck disable=SC2086 # a verb, and perhaps a flag
        expect 3 'altered copy' her $verb
    done
    echo "$LINK" >link.txt
    [[ $(stage) == declining ]]
}

@test "a choice that comes before the answer is made is kept for it" {
    invite
    items_for '' --limit 100
    her review items
    her send
    expect 4 'prepare the answer first' her reply
    her prepare items
    her reply >answer
    run -1 decide east items answer
}

@test "a decline looks the same when she cannot read an item, and nothing can follow it" {
    invite
    cp -a alice withdrawn
    items_for '' --limit 5000
    cp -a alice blind
    sqlite3 blind/state.db "DELETE FROM statements WHERE lender = 'acme'"
    run -75 --separate-stderr octo-link review -H blind --link-file link.txt --json items
    holds '.unreadable == ["acme"] and [.reports[].lender] == ["zenith"]'
    expect 4 'no answer to send' octo-link send -H blind --link-file link.txt
    her review items
    octo-link allow -H withdrawn --link-file link.txt invitation >/dev/null
    for wallet in alice blind withdrawn; do
        octo-link decline -H $wallet --link-file link.txt
        octo-link reply -H $wallet --link-file link.txt >$wallet.reply
        [[ $(octo-frames list --json $wallet.reply | jq -r .type) == decline ]]
        [[ $(wc -c <$wallet.reply) == $(wc -c <alice.reply) ]]
    done
    expect 3 'already declined' her send
    expect 3 'you have declined' octo-prove claim -a -H blind items
}

@test "an inquiry that differs from its invitation gets no claim, by hand either" {
    differs() {
        echo "${LINK%?}$((++tried))" >link.txt
        "$OCTO_BUILD/tests/tools/invite" east "$(cat link.txt)" public=1 private=0 limit=500000 \
            hold=50000 instalment=4000 >invitation
        items_for "${@:2}"
        expect 3 "another $1 than the invitation" her review items
        expect 3 "another $1 than the invitation" octo-prove claim -a -H alice items
    }
    differs limit '--hold 500 --hold-instalment 40' --public --limit 4999
    differs question '--hold 500 --hold-instalment 40' --limit 5000
    differs hold '--hold 499 --hold-instalment 40' --public --limit 5000
    differs hold '--hold 500 --hold-instalment 39' --public --limit 5000
}

@test "she is held to the invitation's coverage, and sees who is missing" {
    invite coverage=750000
    expect 3 'higher coverage' her show --min-coverage 0.8 invitation
    expect 3 'higher coverage' her allow -a --min-coverage 0.8 invitation
    her allow invitation | octo-query -H east --live | octo-cmp ask -H east --limit 5000 |
        open_live east >opened
    cp -a ex ex.before && cp -a east east.before && cp -a alice alice.before
    respond_live east zenith <opened | itemise east --min-coverage 0.5 >items
    expect 3 'only 2 of 4' her review items
    for home in ex east alice; do rm -r $home && mv $home.before $home; done
    respond_live east west zenith <opened | itemise east --min-coverage 0.5 >items
    run -0 her review items
    says 'Did not answer: acme'
}

@test "an invitation that is forged, expired, for another link or out of range is not shown" {
    refused() {
        expect "$1" "$2" her show invitation
        expect "$1" "$2" her allow -a invitation
        [[ $(stage) == new ]]
    }
    for other in "${LINK%?}0" "${LINK/desk.example/desk.example.org}"; do
        "$OCTO_BUILD/tests/tools/invite" east "$other" >invitation
        refused 3 'another link'
    done
    "$OCTO_BUILD/tests/tools/invite" acme "$LINK" >invitation
    refused 3 originator
    invite
    { cat east.cert && tail -c +$(($(wc -c <east.cert) + 1)) invitation |
        "$OCTO_BUILD/tests/tools/spoil-signature"; } >spoilt
    mv spoilt invitation
    refused 3 signature
    invite expires=$((($(date +%s) - 601) * 1000000))
    refused 3 expired
    for terms in opened=1 public=1 limit=5 private=16 'private=0 hold=1' instalment=1 \
        hold=281474976710656 coverage=1000001 return=javascript:x return=http://bank.example; do
        # shellcheck disable=SC2086 # several fields
        invite $terms
        refused 3 "the invitation's"
    done
}

@test "a look allows no question, and other inquiries' frames are not examined for a link" {
    invite private=0
    run -0 her show invitation
    says 'learn only that you looked'
    her allow invitation >application
    expect 3 'did not allow' octo-query -a -H east --live --ask sum application
    ask_hold alice west 5 --limit 9 | respond_live | itemise west >items
    expect 3 'not for your application' her review items
    her retry
    [[ $(stage) == new ]]
}

@test "the frozen invitation reads as it did, until it expires" {
    frozen=$ROOT/tests/vectors/link
    cp -r "$ROOT/tests/vectors/live/homes/alice" old && chmod -R u+w,go= old
    show_at() {
        faketime -f "$(printf %+d $(($(<"$frozen/made") + $1 - $(date +%s))))" octo-link show -H old \
            --json --link-file "$frozen/streams/link.txt" "$frozen/streams/invitation.octo"
    }
    run -0 show_at 0
    holds '.originator == "bank" and .purpose == "School fees" and .min_coverage == "0.900000"
        and .hold == "500.00" and .hold_instalment == "40.00" and .asks[1].limit == "3"
        and .asks[0].kind == "private-limit" and .return_url == "https://bank.example/loans"'
    expect 3 expired show_at 1600
}
