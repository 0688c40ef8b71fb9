# shellcheck shell=bash
# Bash completion for okstra2rdf. Commands and flags come from its help; anything else is a file.
_okstra2rdf() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} choices=
    if ((COMP_CWORD == 1)); then
        choices=$("$1" --help | sed -n 's/^  \([a-z]*\) .*/\1/p')
    elif [[ $word == -* ]]; then
        choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | sed -En 's/^ +(-., )?(--[a-z-]+).*/\2/p')
    elif [[ $previous == -* ]]; then
        # A flag whose help starts with a list of words takes one of them.
        choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -E -- "^ +(-., )?$previous(, --[a-z-]+)? " |
            sed -En 's/.*  ([a-z]+((, | or )[a-z]+)+)(;.*)?$/\1/p' | sed 's/, \| or / /g')
    elif [[ $COMP_CWORD == 2 && $previous == schema ]]; then
        choices="add list remove"
    elif [[ $COMP_CWORD == 2 && $previous == link ]]; then
        choices="network spatial nearest mapped"
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _okstra2rdf okstra2rdf
