#!/usr/bin/env bats
# A kit as a link: octo-enroll writes one, and octo-keygen borrower takes it.
# shellcheck disable=SC2154 # bats sets output and stderr

load helpers

WALLET=https://wallet.lenders-of-kenya.example/

setup() {
    world
}

link_of() { octo-enroll kit -H ex --wallet $WALLET "$@"; }
take() { octo-keygen borrower -H "$1" --link-file "$2" charter.octo; }

@test "a link makes the very home that the kit's frames make, and a reissued one joins it" {
    link_of U37 >old
    take phone old
    cmp phone/key.1 alice/key.1
    link_of --reissue U37 -o new
    [[ $(stat -c %a new) == 600 ]]
    take alice new
    cmp alice/key.2 <(octo-enroll kit -H ex U37)
    expect 3 'has been reissued' take alice old
    expect 2 "someone else's home" take bob new
}

@test "with an address of 40 characters, an id of 39 bytes is under 350, and a longer one warns" {
    ((${#WALLET} == 40))
    fits=$(printf 'A%.0s' {1..39}) longest=$(printf 'é%.0s' {1..64})
    printf '%s\n' id "$fits" "${fits}B" "$longest" | octo-enroll users -H ex >/dev/null
    run -0 --separate-stderr link_of "$fits"
    [[ ${#output} == 349 && -z $stderr ]]
    expect 0 'has 351 characters' link_of "${fits}B"
    link_of "$longest" >long
    take phone long
    [[ $(octo-wallet show -H phone --json | jq -r .borrower) == "$longest" ]]
}

@test "links come in bulk, a text file for each user" {
    octo-enroll kits -H ex --since 228 --wallet $WALLET out >list
    [[ $(cut -f 1 list | xargs) == 'U228 U229' ]]
    cmp out/U229-*.txt <(link_of U229)
}

@test "a link that is cut, altered or another consortium's makes no home" {
    whole=$(link_of U37)
    refused() {
        echo "$3" >text
        expect "$1" "$2" take phone text
        [[ ! -e phone ]]
    }
    refused 4 'not a whole link' "${whole:0:160}"
    refused 4 'not a whole link' "$whole and more"
    # In the tag, her secret, each signature, the id, the serial and the generation.
    for at in 55 90 150 230 286 292 298; do
        [[ ${whole:at:1} == B ]] && other=C || other=B
        refused 3 'altered or forged' "${whole:0:at}$other${whole:at+1}"
    done
    octo-keygen exchanger -H other --name other "${SMALL[@]}" >charter.octo
    refused 3 'not from the consortium other' "$whole"
}

@test "a bad address, or armour, is refused before a kit is reissued" {
    before=$(link_of U37)
    for address in http://wallet.example/ 'https://wallet.example/#x'; do
        expect 2 'must be https' octo-enroll kit -H ex --reissue --wallet "$address" U37
    done
    expect 2 'text already' link_of -a --reissue U37
    expect 2 'text already' octo-enroll kits -H ex -a --wallet $WALLET out
    [[ $(link_of U37) == "$before" ]]
}
