# What the scripts share with the C tools: flags, help, messages, homes and exit statuses.
#
# A script sets `summary`, and either defines flags() or lists its `subcommands` (name, summary,
# name, summary...) and defines flags_NAME() for each. Those functions call `usage` and `flag`.
# After `parse "$@"`, the value of --some-flag is in $some_flag, and the rest is in `operands`.
# shellcheck shell=bash disable=SC2034,SC2154 # variables pass between this file and the scripts

set -euo pipefail
shopt -s nullglob
# A shell cannot make itself undumpable, but it can keep its memory, and its children's, out of a core.
{ echo 0 >/proc/self/coredump_filter; } 2>/dev/null || true
export LC_ALL=C
export PATH=$bin:${PATH:-/usr/bin:/bin}

USAGE=2 REJECTED=3 UNREADABLE=4 SYSTEM=5 NOT_YET=75
WHOLE='^(0|[1-9][0-9]{0,17})$' POSITIVE='^[1-9][0-9]{0,8}$'
AGE='^[1-9][0-9]{0,8}[smhd]?$'
SHARE='^(0(\.[0-9]{1,6})?|1(\.0{1,6})?)$'

tool=${0##*/}
program=$tool
subcommand='' scratch='' verdict=''
subcommands=() operands=() flag_names=()
declare -A flag_letter flag_value flag_help flag_default flag_pattern flag_given

# Messages may quote another party or a file's name, so only printable ASCII gets through.
say() {
    local text=$*
    printf '%s: %s\n' "$program" "${text//[^[:print:]]/?}" >&2 || true
}

# die STATUS MESSAGE...
die() {
    say "${@:2}"
    exit "$1"
}

# Status 1 means "over the limit", so it must not escape from a failed cp or mkdir.
leave() {
    local status=$?
    set +eu
    [[ -z $scratch ]] || rm -rf -- "$scratch"
    case $status in
    0 | "$USAGE" | "$REJECTED" | "$UNREADABLE" | "$SYSTEM" | "$NOT_YET" | "$verdict") ;;
    *)
        ((status > 128 && status <= 192)) || # a signal's
            die "$SYSTEM" "fix that error, and run this again; nothing stored is lost"
        ;;
    esac
    exit "$status"
}
trap leave EXIT

# usage 'REQUIRED FLAGS' 'OPERANDS' 'EXAMPLE'
usage() {
    usage_line="$program ${1:+$1 }[flags]${2:+ $2}"
    usage_operands=$2
    example=$3
}

# flag [LETTER,]NAME VALUE HELP [DEFAULT [PATTERN]]: a switch has no VALUE, and is empty when off.
flag() {
    local long=${1#?,}
    flag_names+=("$long")
    flag_letter[$long]=${1%"$long"}
    flag_value[$long]=$2
    flag_help[$long]=$3
    flag_default[$long]=${4-}
    flag_pattern[$long]=${5-.}
    unset "${long//-/_}" # or a variable of that name in the environment would stay exported
    printf -v "${long//-/_}" %s "${4-}"
}

help_line() {
    printf '  %-27s %s\n' "$(printf '%-3s --%s %s' "${1:+-$1}" "$2" "$3")" "$4"
}

show_help() {
    local long default own='show this help'
    if ((${#flag_names[@]})); then
        printf 'Usage: %s\n\n%s.\n\nFlags:\n' "$usage_line" "${summary^}"
    else
        printf 'Usage: %s SUBCOMMAND [flags]\n\n%s.\n\nSubcommands:\n' "$tool" "${summary^}"
        printf '  %-12s %s\n' "${subcommands[@]}"
        printf '\nFlags:\n'
        own+=', or after a subcommand its own'
    fi
    for long in "${flag_names[@]}"; do
        default=${flag_default[$long]}
        help_line "${flag_letter[$long]}" "$long" "${flag_value[$long]}" \
            "${flag_help[$long]}${default:+ (default $default)}"
    done
    help_line h, help '' "$own"
    help_line '' version '' 'show the version and the arithmetic engine'
    ((${#flag_names[@]} == 0)) || printf '\nExample:\n  %s\n' "$example"
    printf '\nSee %s(1), and octo(7) for a tour and a glossary.\n' "$tool"
}

# Answers --help and --version, and returns for any other word.
answer_about() {
    local engine
    case $1 in
    -h | --help) show_help ;;
    --version)
        engine=$(octo-pir --version)
        echo "$tool @VERSION@ (${engine#*(}"
        ;;
    *) return 0 ;;
    esac
    exit 0
}

choose_subcommand() {
    local i names=''
    answer_about "$1"
    for ((i = 0; i < ${#subcommands[@]}; i += 2)); do
        names+=${names:+, }${subcommands[i]}
        if [[ $1 == "${subcommands[i]}" ]]; then
            subcommand=$1 program="$tool $1" summary=${subcommands[i + 1]}
            return
        fi
    done
    [[ -z $1 || $1 == -* ]] || die "$USAGE" "unknown subcommand '$1'; use one of $names"
    die "$USAGE" "a subcommand must come first: one of $names; see $tool --help"
}

# set_flag NAME VALUE: a path never begins with a dash, so no other program takes it for a flag.
set_flag() {
    local value=$2
    [[ $value =~ ${flag_pattern[$1]} ]] ||
        die "$USAGE" "'$value' is not a valid ${flag_value[$1]} for --$1; see $program --help"
    [[ ! ${flag_value[$1]} =~ ^(FILE|DIR)$ || $value != -?* ]] || value=./$value
    printf -v "${1//-/_}" %s "$value"
    flag_given[$1]+=$value$'\n' # for a flag that may be repeated
}

parse_flags() {
    local word long
    while (($#)); do
        word=$1
        shift
        answer_about "$word"
        case $word in
        --)
            operands+=("${@/#-/./-}")
            return
            ;;
        -?*) ;;
        *)
            operands+=("$word")
            continue
            ;;
        esac
        for long in "${flag_names[@]}" ''; do
            [[ $long ]] || die "$USAGE" "unknown flag ${word%%=*}; see $program --help"
            [[ ${word%%=*} != "--$long" && $word, != "-${flag_letter[$long]}" ]] || break
        done
        [[ -z ${flag_given[$long]-} || $long == limit || $long == public-limit ]] ||
            say "warning: --$long is given more than once, and only the last counts"
        if [[ -z ${flag_value[$long]} ]]; then
            [[ $word != *=* ]] || die "$USAGE" "--$long takes no value; see $program --help"
            set_flag "$long" yes
        elif [[ $word == *=* ]]; then
            set_flag "$long" "${word#*=}"
        else
            (($#)) || die "$USAGE" "--$long needs its ${flag_value[$long]}; see $program --help"
            set_flag "$long" "$1"
            shift
        fi
    done
}

find_home() {
    local data=${XDG_DATA_HOME:-${HOME:+$HOME/.local/share}}
    home=${home:-${OCTO_HOME:-${data:+$data/octo}}}
    [[ $home ]] || die "$USAGE" "no home is named, and HOME is not set; use -H DIR or set OCTO_HOME"
    set_flag home "$home"
    [[ -e $home/key.1 ]] || die "$USAGE" \
        "there is no home at $home; name one with -H or OCTO_HOME, or make one with octo-keygen"
}

# Also makes $scratch, a private folder that goes when the script ends.
parse() {
    local expected
    if ((${#subcommands[@]})); then
        choose_subcommand "${1-}"
        shift
    fi
    "flags${subcommand:+_$subcommand}"
    flag H,home DIR "this party's home folder (default \$OCTO_HOME, or \$XDG_DATA_HOME/octo)"
    parse_flags "$@"
    read -ra expected <<<"$usage_operands"
    [[ $usage_operands == *...* || ${#operands[@]} == "${#expected[@]}" ]] ||
        [[ $usage_operands == \[* && ${#operands[@]} == 0 ]] ||
        die "$USAGE" "this takes ${usage_operands:-no operand}; see $program --help"
    find_home
    scratch=$(mktemp -d --tmpdir octo.XXXXXXXX)
}

# share_with_children VARIABLE...: lets a bash under xargs run the script's functions.
share_with_children() {
    local function
    while read -r _ _ function; do export -f "${function?}"; done < <(declare -F)
    export "${@?}" program home scratch USAGE REJECTED UNREADABLE SYSTEM NOT_YET WHOLE SHARE
}
