# shellcheck shell=bash
# Commands, options and names come from the program itself, so they cannot go stale.

_meniscus() {
    local program=$1 word=$2 command=${COMP_WORDS[1]} choices=
    if ((COMP_CWORD == 1)); then
        choices="--help --version $("$program" --help | sed -n '/^Subcommands/,/^$/s/^  \([a-z]*\) .*/\1/p')"
    elif [[ $word == -* ]]; then
        choices=$("$program" "$command" --help 2>/dev/null | grep -o -- '--[a-z][a-z]*')
    elif [[ $command == new ]] && ((COMP_CWORD == 2)); then
        choices=$("$program" new '?' . 2>&1 | sed 's/.*: //; s/,//g')
    elif [[ $command == list ]] && ((COMP_CWORD == 2)); then
        choices=$("$program" list | grep -v '^ ')
    elif [[ $command == list ]] && ((COMP_CWORD == 3)); then
        choices=$("$program" list "${COMP_WORDS[2]}" 2>/dev/null | awk '/^  [^ ]/ { print $1 }')
    elif [[ $command == test ]] && ((COMP_CWORD == 2)); then
        choices=$("$program" list wetting | awk '/^  [^ ]/ { print $1 }')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _meniscus meniscus
