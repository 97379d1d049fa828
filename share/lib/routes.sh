# How the exchanger reaches its lenders: the lenders file, and their spools.
# shellcheck shell=bash disable=SC2034,SC2154 # variables pass to and from the scripts

declare -A routes

# read_routes: sets `routes`, by name, from the file $lenders.
read_routes() {
    local name route place folder number=0
    lenders=${lenders:-$home/lenders}
    [[ -f $lenders && -r $lenders ]] || die "$USAGE" \
        "cannot read $lenders; list the lenders there as octo-fanout(1) shows, or use --lenders"
    folder=$(dirname -- "$lenders")
    while read -r name route place || [[ $name ]]; do
        number=$((number + 1))
        place=${place%$'\r'}
        [[ ${name%$'\r'} && $name != '#'* ]] || continue
        [[ ($route == ssh && $place =~ $DESTINATION) || ($route == spool && $place) ]] ||
            die "$USAGE" "$lenders, line $number: write 'NAME ssh [USER@]HOST' or 'NAME spool DIR'"
        [[ -z ${routes[$name]-} ]] ||
            die "$USAGE" "$lenders, line $number: $name is listed twice; keep one line"
        [[ $route == ssh || $place == /* ]] || place=$folder/$place
        routes[$name]="$route $place"
    done <"$lenders"
}

# The lender writes in these folders, so a link or a pipe there is not read.
read_spooled() {
    [[ -f $1 && ! -L $1 ]] && dd if="$1" iflag=nofollow,nonblock bs=1M count=1 status=none
}
