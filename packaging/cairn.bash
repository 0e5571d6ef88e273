# Completion of cairn(1), for bash.
# shellcheck shell=bash

# Each command's operand and options. The build fills this in from the program's own table.
declare -gA _cairn_commands=(
    # @COMMANDS@
)

_cairn_offer() {
    mapfile -t COMPREPLY < <(compgen -W "$*" -- "$current" | sort -u)
}

# For a value or an operand, by the name that it has in the help.
_cairn_offer_value() {
    case $1 in
    DIR*) compopt -o dirnames ;;
    FILE* | IMAGE* | LOG* | SCENARIO*) compopt -o default ;;
    esac
}

# The next word of each command that begins with $1.
_cairn_offer_commands() {
    local name next=(--help)
    [[ $1 ]] || next+=(--version)
    for name in "${!_cairn_commands[@]}"; do
        [[ $name == "$1"* ]] || continue
        name=${name#"$1"}
        next+=("${name%% *}")
    done
    _cairn_offer "${next[@]}"
}

_cairn_offer_arguments() {
    local usage word options=(--help) operand=
    read -ra usage <<<"$1"
    for word in "${usage[@]}"; do
        case $word in
        "$previous"=*)
            _cairn_offer_value "${word#*=}"
            return
            ;;
        --*) options+=("${word%%=*}") ;;
        *) operand=${operand:-$word} ;;
        esac
    done
    if [[ $operand && $current != -* ]]; then
        _cairn_offer_value "$operand"
    else
        _cairn_offer "${options[@]}"
    fi
}

_cairn() {
    local current=$2 previous=$3 name='' i
    # Bash makes three words of --data=here.
    [[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}
    COMPREPLY=()
    for ((i = 1; i < COMP_CWORD; i++)); do
        name+=${COMP_WORDS[i]}
        if [[ ${_cairn_commands[$name]+known} ]]; then
            _cairn_offer_arguments "${_cairn_commands[$name]}"
            return
        fi
        name+=' '
    done
    _cairn_offer_commands "$name"
}

complete -F _cairn cairn
