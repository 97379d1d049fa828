# What the scripts that make vectors share.

here=$(cd "$(dirname "$0")" && pwd)

bats_require_minimum_version() { :; }
BATS_TEST_DIRNAME=$here
# shellcheck source=tests/cli/helpers.bash
source "$here/../cli/helpers.bash"

# refuse_to_replace PATH [--replace]
refuse_to_replace() {
    if [[ -e $1 && ${2-} != --replace ]]; then
        echo "$0: the vectors exist, and show that old data still opens; --replace makes new ones" >&2
        exit 2
    fi
}

enter_scratch() {
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    cd "$work" || exit
}

# begin FOLDER [--replace]: moves into an empty directory, in which to make that folder's vectors.
begin() {
    target=$1
    refuse_to_replace "$target/homes" "${2-}"
    enter_scratch
    mkdir streams homes
}

keep() { tee "streams/$1.octo"; }
save() { cat >"streams/$1.octo"; }
from() { cat "streams/$1.octo"; }

# twin HOME: prints the name of a copy, whose doings the frozen home does not record.
twin() {
    local copy
    copy=$(mktemp -d twin.XXXXXX)
    cp -a "$1/." "$copy"
    echo "$copy"
}

# freeze PART...: notes the time, and puts those parts in place.
freeze() {
    local part
    echo $(($(date +%s) + 1)) >made
    mkdir -p "$target"
    for part in made "$@"; do
        chmod -R go+rX "$part"
        rm -rf "${target:?}/$part"
        mv "$part" "$target"
    done
}
