#!/usr/bin/env bats
# octo-wallet site. The page is the real one, and a few bytes stand in for the module, which only
# make wallet builds. make test-wallet runs the whole in browsers.
# shellcheck disable=SC2154 # bats sets output and stderr

load helpers

TEMPLATES=prefix/share/octopus/wallet

setup() {
    world
    mkdir -p prefix/bin "${TEMPLATES%/*}"
    cp "$OCTO_BUILD/bin/octo-wallet" prefix/bin
    cp -r "$ROOT/share/wallet" $TEMPLATES
    printf '\0asm"./main.js"' >$TEMPLATES/octopus.wasm
    echo terms >$TEMPLATES/licenses.txt
}

site() { prefix/bin/octo-wallet site --charter charter.octo "$@"; }

@test "every file is listed and named for its hash, and every name that a file gives is there" {
    site out
    (cd out && sha256sum --quiet --strict -c SHA256SUMS)
    [[ $(find out -type f | wc -l) == $(($(wc -l <out/SHA256SUMS) + 1)) ]]
    while read -r hash name; do
        [[ $name == index.html || $name == _headers || $name == *".${hash:0:16}."* ]]
    done <out/SHA256SUMS
    for name in $(grep -ohP '"\./\K[^"]+' out/*.{html,js,css}) $(jq -r '.languages[].file' out/site.*.json); do
        [[ -f out/$name ]]
    done
    cmp out/octopus.*.wasm $TEMPLATES/octopus.wasm
    [[ $(octo-frames list out/charter.*.octo) != *charter_proof* ]]
    grep -qF "$(grep -oP 'Policy" content="\K[^"]+' out/index.html); frame-ancestors 'none'" out/_headers
}

@test "the same inputs give the same bytes, and an update keeps the files of open pages" {
    site out
    site again
    diff -r out again
    echo '{"acme": {"phone": "+1 202 555 0142", "url": "https://acme.example/\"./a"}}' >contacts.json
    site --contacts contacts.json --min-coverage 0.9 --min-group 50 out
    run -1 cmp -s out/index.html again/index.html
    output=$(<"out/$(grep -o 'site\..*json' out/SHA256SUMS)")
    holds '(.minCoverage | tonumber) == 0.9 and .minGroup == 50 and .contacts.acme.phone == "+1 202 555 0142"'
    cmp again/site.*.json "out/$(basename again/site.*.json)"
}

@test "a translation is added only if it is whole" {
    mkdir words
    translated() { jq "$1" $TEMPLATES/words/en.json >words/pt-BR.json && site --translations words out; }
    expect 4 "needs a text for 'allow'" translated 'del(.allow)'
    expect 4 "needs a text for 'send'" translated '.send = ""'
    expect 4 "needs a text for 'hold.instalment'" translated '."hold.instalment" = "por mês"'
    expect 4 "needs a text for 'why'" translated '.why = "{bank}"'
    expect 4 'ltr or rtl' translated '."language.direction" = "up"'
    [[ ! -e out ]]
    translated '."language.name" = "Português"'
    output=$(cat out/site.*.json)
    holds '(.languages | keys) == ["ar", "en", "es", "pt-BR"] and .languages."pt-BR".name == "Português"'
    mv words/pt-BR.json words/Portuguese.json
    expect 4 'named for its language' site --translations words out
}

@test "bad contacts, a folder in use and a missing page are refused, and nothing is written" {
    contacts() { echo "$1" >contacts.json && site --contacts contacts.json out; }
    expect 4 'is not JSON' contacts '{"acme": {}, "acme": {}}'
    expect 4 'must be a JSON object' contacts '[]'
    expect 4 "must be a member's name" contacts '{"<b>": {}}'
    expect 4 'which is 1 to 64 ASCII' contacts '{"Acme Bank": {}}'
    expect 4 'names Acme twice' contacts '{"acme": {}, "Acme": {}}'
    expect 4 'needs an object' contacts '{"acme": "5550142"}'
    expect 4 'only spaces, brackets, dots or dashes' contacts '{"acme": {"phone": "555 0142 ext 3"}}'
    expect 4 "has a bad 'url'" contacts '{"acme": {"url": "javascript:alert(1)"}}'
    expect 4 "has a bad 'phone'" contacts '{"acme": {"phone": 5550142}}'
    expect 4 "has a bad 'fax'" contacts '{"acme": {"fax": "5550142"}}'
    expect 2 "not a wallet's site" site ex
    echo 'import "./main.js";' >>$TEMPLATES/trouble.js
    expect 5 'in a circle' site out
    rm $TEMPLATES/octopus.wasm
    expect 5 'run make wallet' site out
    [[ ! -e out && ! -e ex/index.html ]]
}
