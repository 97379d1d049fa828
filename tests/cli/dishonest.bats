#!/usr/bin/env bats
# Dishonest parties meet the real tools. Where `cheat` plays one, it first plays fair, to show that
# the cheating is what gets it rejected.
# shellcheck disable=SC2016,SC2154 # `expect` runs the quoted strings; bats sets output

load helpers

SMALL+=(--shape 3x2 --delta 0.1)

consent() {
    octo-prove consent -H "$1" --min-group 1 "${@:2}" | octo-cmp answer -H "$1"
}

setup() {
    world
}

# rejected CODE TEXT PIPELINE: it ends in exit 3, and in a result that gives that cause and no answer.
rejected() {
    expect 3 "$2" "$3"
    no_answer
    holds --arg code "$1" --arg text "$2" '.code == $code and (.reason | contains($text))'
}

# The rest of an inquiry, from the query on.
finish() {
    respond | consent alice | conclude
}

after_match() {
    octo-verify match -H ex | octo-noise mix -H ex | result
}

result() {
    octo-verify result -H "${1:-bank}" --json
}

# twin HOME: prints the name of a copy that does not know what the original goes on to do.
twin() {
    local copy
    copy=$(mktemp -d "$1.XXXXXX")
    cp -a "$1/." "$copy"
    echo "$copy"
}

@test "a wallet that leaves out a loan, or holds an outdated balance, is inconsistent" {
    wallet forgetful U37 acme
    rejected inconsistent 'books disagree' 'inquire forgetful sum'
    holds '.status == "inconsistent"'
    rejected inconsistent 'books disagree' 'compare forgetful --public --limit 1100'
    lend zenith U37,250.01
    rejected inconsistent 'books disagree' 'inquire alice count'
}

@test "a consent with another user's secret fails, whether or not the originator colludes" {
    wallet row U36
    wallet column U39
    # In their group of 3x2, alice is at (0, 1) and bob at (1, 0).
    for other in alice row column bob; do
        ask alice sum | respond | cheat consent -H alice --secret-of "$other" |
            octo-verify consent -H ex >table.octo
        if [[ $other == alice ]]; then
            expect 0 '' 'cheat match -H bank <table.octo | after_match'
            holds '.sum == "1250.00"'
            continue
        fi
        rejected no-match "another user's secret" 'octo-prove match -H bank <table.octo | after_match'
        rejected invalid-match 'not from the user whom the query selects' \
            'cheat match -H bank <table.octo | after_match'
    done
}

@test "a query with two ones, with none or with a 2 is not opened" {
    ask alice sum >query.octo
    for plaintexts in 101 000 020; do
        rejected invalid-query 'exactly one slot' "cheat query -H bank --first $plaintexts <query.octo | finish"
    done
    cheat query -H bank --first 010 <query.octo | octo-verify query -H ex >opened.octo
    [[ $(types opened.octo) == *challenge* ]]
}

@test "a key with a small factor gets no certificate" {
    for bits in 16 200; do
        expect 3 'no small factor' "cheat key --bits $bits <charter.octo | octo-enroll member -H ex >reply.octo"
        [[ $(types reply.octo) == refusal ]]
    done
    [[ $(octo-enroll members -H ex) != *mallory* ]]
    cheat key --bits 512 <charter.octo | octo-enroll member -H ex >reply.octo
    [[ $(types reply.octo) == certificate ]]
}

@test "once the table is out, neither a second consent nor a second claim is taken" {
    ask alice sum | respond >opened.octo
    consent "$(twin alice)" <opened.octo >second.octo
    consent alice <opened.octo | octo-verify consent -H ex >table.octo
    rejected second-consent 'a second, different consent' 'conclude <second.octo'
    rejected second-consent 'a second, different consent' 'cat table.octo second.octo | conclude'

    authorize <table.octo | octo-noise mix -H ex >bundle.octo
    cheat keep --type claim second.octo >claim.octo
    rejected swapped 'the claim was swapped' 'cheat drop --type claim bundle.octo | cat - claim.octo | result'
    rejected conflict 'two different claim frames' 'cat bundle.octo claim.octo | result'
    expect 0 '' 'result <bundle.octo'
}

@test "a query swapped after the challenge is refused by each party" {
    ask alice sum | octo-verify query -H ex | cheat query -H bank --first 1 >swapped.octo
    rejected swapped 'the query was swapped' 'octo-pir -H acme <swapped.octo | result'
    rejected swapped 'the query was swapped' 'consent alice <swapped.octo | result'
    rejected second-query 'opened with another query' 'finish <swapped.octo'
}

@test "a frame from another inquiry or another consortium is refused" {
    ask alice sum | respond | consent alice >first.octo
    ask alice sum | respond | consent alice | cheat drop --type consent >second.octo
    cheat keep --type consent first.octo >consent.octo
    expect 3 'belongs to another inquiry' 'cat second.octo consent.octo | conclude'
    jq -es 'length == 2 and all(.code == "other-inquiry" and (has("sum") | not))' <<<"$output"

    mkdir abroad
    (cd abroad && found "${SMALL[@]}" && enrol originator bank && register 1 && wallet carol U0)
    (cd abroad && ask carol sum) >foreign.octo
    expect 3 'another consortium' 'finish <foreign.octo'
    jq -es 'length > 0 and all(.code == "other-consortium" and (has("sum") | not))' <<<"$output"
}

@test "no step from the responses to the bundle takes an expired inquiry" {
    local expiry=$(($(date +%s) - 1))
    ask bob sum | replay open -H ex --at $((expiry - 86400)) >stream.octo
    while read -r step home tool; do
        rejected expired 'the inquiry expired at' "$tool -H $home <stream.octo | result"
        replay "$step" -H "$home" --at $expiry stream.octo -o stream.octo
    done <<'STEPS'
respond acme octo-pir
respond zenith octo-pir
consent bob octo-prove consent
lock ex octo-verify consent
match bank octo-prove match
authorize ex octo-verify match
mix ex octo-noise mix
STEPS
    expect 0 '' 'result <stream.octo'
    expect 0 '' octo-verify audit --charter charter.octo stream.octo
}

@test "no bundle comes out before authorization, not even for a forged one" {
    ask alice sum | respond | consent alice | octo-verify consent -H ex >table.octo
    expect 4 'no authorization frame' 'octo-noise mix -H ex <table.octo >out.octo'
    [[ $(types out.octo) != *bundle* ]]

    # An authorization that this home never gave: first with its signature, then with the bank's.
    octo-prove match -H bank <table.octo | octo-verify match -H "$(twin ex)" >authorized.octo
    rejected unauthorized 'has not authorized' 'octo-noise mix -H ex <authorized.octo | tee out.octo | result'
    [[ $(types out.octo) != *bundle* ]]
    rejected bad-signature 'not that of the exchanger' \
        'cheat alter -H bank --type authorization <authorized.octo | octo-noise mix -H ex | tee out.octo | result'
    [[ $(types out.octo) != *bundle* ]]

    octo-verify match -H ex <authorized.octo | octo-noise mix -H ex >bundle.octo
    octo-noise mix -H ex <authorized.octo | cmp - bundle.octo
}

@test "a lender cannot sign another's sealed response" {
    ask alice sum | octo-verify query -H ex | octo-pir -H acme >opened.octo
    cheat keep --type response opened.octo >acme.octo
    cheat alter -H zenith --type response --field lender --text zenith acme.octo >renamed.octo
    cheat alter -H zenith --type response acme.octo >resigned.octo
    rejected bad-seal 'unencrypted fields differ from their encrypted copies' \
        'cat opened.octo renamed.octo | consent alice | conclude'
    rejected bad-signature 'not that of acme' 'cat opened.octo resigned.octo | consent alice | conclude'
}

@test "two inquiries about one borrower share no commitment" {
    for n in 1 2; do
        ask alice sum | respond | consent alice | authorize >authorized.octo
        octo-noise mix -H "$(twin ex)" authorized.octo | cheat peel -H bank | grep '^0 ' >again.$n
        octo-noise mix -H ex authorized.octo | cheat peel -H bank | grep '^0 ' >commitments.$n
    done
    # Fresh noise around the same responses would show just her two loans.
    [[ $(sort commitments.1 again.1 | uniq -d | wc -l) == 2 ]]
    [[ $(sort commitments.1 commitments.2 | uniq -d | wc -l) == 0 ]]
}

@test "the bundle is shuffled, and has noise of each type about the charter's mean" {
    mkdir noisy
    cd noisy
    found --shape 3x2 --bits 1024 --insecure --replace 2 --epsilon 6 --repeats 1
    enrol lender acme
    enrol originator bank
    register 1
    sync_to acme
    lend acme U0,5.00
    wallet carol U0 acme
    ask carol sum | octo-verify query -H ex | octo-pir -H acme | consent carol | authorize >authorized.octo
    for n in {1..8}; do
        octo-noise mix -H "$(twin ex)" authorized.octo | cheat peel -H bank >"peeled.$n"
    done
    real=$(cat peeled.* | grep '^0 ' | sort | uniq -d)
    [[ $(cat peeled.* | grep -cx "$real") == 8 ]]
    (($(grep -hnx "$real" peeled.* | sort -u | wc -l) >= 3))
    [[ $(cut -c1 peeled.* | sort -u | xargs) == '0 1 2' ]]
    (($(cut -c1 peeled.1 | uniq | wc -l) > 6))

    # These terms give lambda = 1 and mu = 12. The sum of eight draws strays by 25 less than once in
    # a million, and 24 draws are all alike more rarely still.
    for type in 0 1 2; do
        count=$(cat peeled.* | grep -vx "$real" | grep -c "^$type ")
        ((count > 8 * 12 - 25 && count < 8 * 12 + 25))
    done
    (($(for n in {1..8}; do grep -vx "$real" "peeled.$n" | cut -c1 | sort | uniq -c; done |
        awk '{print $1}' | sort -u | wc -l) > 1))
}

@test "nothing that travels names the borrower or a home" {
    local id=Zoe-Quillfeather-77
    printf 'id\n%s\n' $id | octo-enroll users -H ex >/dev/null
    sync_to acme
    sync_to zenith
    mkdir secret-place
    wallet secret-place/zoe $id
    cp -a bank ex secret-place
    ask secret-place/zoe sum | respond >opened.octo
    consent secret-place/zoe <opened.octo | authorize | octo-noise mix -H ex >travels.octo

    refusal() {
        expect "$1" "$2" "$3 | cat >refusal.octo"
        [[ $(types refusal.octo) == *refusal* ]]
        cat refusal.octo >>travels.octo
    }
    octo-wallet apply -H secret-place/zoe --to bank.cert --allow sum >application.octo
    refusal 3 $id 'octo-query -H secret-place/bank --id U37 application.octo'
    refusal 2 secret-place 'octo-query -H secret-place/nobody application.octo'
    refusal 2 secret-place 'octo-pir -H secret-place/zoe opened.octo'
    refusal 3 'lower --min-group' 'ask secret-place/zoe sum | respond | consent secret-place/zoe --min-group 999'
    refusal 3 'no record of the inquiry' 'octo-verify consent -H secret-place/ex opened.octo'
    refusal 4 secret-place 'octo-pir -H acme secret-place/absent.octo'
    echo damage >secret-place/zoe/state.db
    refusal 5 secret-place 'octo-prove consent -H secret-place/zoe opened.octo'
    run -1 grep -aicE "Quillfeather|secret-place|$BATS_TEST_TMPDIR" travels.octo
    [[ $(types travels.octo) != *application* ]]
}

# unanswered: from the query to the bundle, leaving out her answer.
unanswered() {
    respond | octo-prove consent -H alice --min-group 1 | cheat drop --type answer | authorize |
        octo-noise mix -H ex
}

# answering FLAG...: the result for her answer to bundle.octo, at a bank that has seen no other.
answering() {
    cheat answer -H alice "$@" <bundle.octo | result "$(twin bank)"
}

@test "a smaller sum, a wrong square and a range proof for the false side are rejected" {
    for question in 'ask alice sum' 'ask alice variance' 'ask_limit alice --public --limit 1249.99'; do
        $question | unanswered >bundle.octo
        run answering --amount 125000
        holds '.sum == "1250.00" or .variance == "140625.0000" or .within_limit == false'
        rejected invalid-answer "the proof of the borrower's answer fails" 'answering --amount 124999'
    done
}

@test "value moved between the three commitments is rejected" {
    rejected invalid-claim "the proof of the borrower's claim fails" \
        'ask alice sum | respond | cheat consent -H alice --move 25000 | conclude'
}

# Runs a private inquiry, and sets `opened` and `evaluated` to masks of the bank's secret choices,
# which no real borrower sees.
learn_choices() {
    local got i=0
    ask_limit alice --limit "$1" | unanswered >bundle.octo
    cheat answer -H alice --amount 125000 <bundle.octo >answered.octo
    opened=0 evaluated=0
    while read -r got; do
        case $got in
        seed) opened=$((opened | 1 << i++)) ;;
        key) evaluated=$((evaluated | 1 << i++)) ;;
        *) echo "the originator got '$got' of circuit $i" && return 1 ;;
        esac
    done < <(cheat pry -H bank <answered.octo)
    ((i == 40))
}

@test "a dishonest garbler is rejected, or the true answer comes out anyway" {
    local fails="the proof of the borrower's answer fails"
    learn_choices 1000.01
    rejected invalid-answer "$fails" 'answering --amount 100000'
    rejected invalid-answer "$fails" "answering --how inverted --circuits $((opened & -opened))"
    rejected invalid-answer "$fails" "answering --how inverted --circuits $((opened | evaluated))"

    # Only by guessing all 40 choices does she win. With one true circuit among those same false
    # ones the outputs disagree, and it is the recovered total that decides.
    expect 0 '' "answering --how inverted --circuits $evaluated"
    expect 1 '' "answering --how inverted --circuits $((evaluated & (evaluated - 1)))"
    holds '.status == "verified" and .within_limit == false'
}

@test "a spoiled transfer has the same outcome for either bit of the limit" {
    for limit in 1000.00 1000.01; do
        learn_choices $limit
        rejected invalid-answer 'answer fails' "answering --how spoiled --circuits $((opened & -opened))"
        expect 1 '' "answering --how spoiled --circuits $((evaluated & -evaluated))"
    done
}

@test "an ask meets one answer, and a consent gives one comparison" {
    ask_limit alice --limit 1000 | tee asked.octo | unanswered >bundle.octo
    rejected invalid-answer 'answer fails' 'cheat answer -H alice --amount 1 <bundle.octo | result'
    octo-cmp answer -H alice <bundle.octo >answered.octo
    rejected second-answer 'a second, different answer' 'result <answered.octo'
    octo-cmp answer -H alice <bundle.octo | cmp - answered.octo

    rejected second-question 'already has another question' \
        'octo-cmp ask -H bank --limit 2000 <asked.octo | result'
    cheat alter -H bank --type question --field private.limit_requests --change base-point \
        <bundle.octo >swapped.octo
    rejected swapped 'the question was swapped' 'octo-cmp answer -H alice <swapped.octo | result'
    rejected second-query 'another query or question' 'octo-verify query -H ex <swapped.octo | result'

    # With both questions before her, she repeats the answer to the first.
    cat bundle.octo swapped.octo | octo-cmp answer -H alice --new |
        cmp - <(cheat keep --type answer answered.octo)
}
