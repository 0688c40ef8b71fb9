#!/bin/sh
# Usage: make-manual.sh PROGRAM OUTPUT
# Fills the man page with the program's own help, so that the two cannot disagree.
set -eu
program=$1
template=$(dirname "$0")/okstra2rdf.1.in

describe() {
    "$program" "$1" --help | sed -E '
        s/\\/\\e/g
        s/-/\\-/g
        s/^Usage: okstra2rdf (.*)/.SS \1/
        s/^$/.PP/
        s/^ +((\\-., )?\\-\\-[^ ]+( [^ ]+)?)  +(.*)/.TP\n.B \1\n\\\&\4/'
}

{
    sed -e "s/@VERSION@/$("$program" --version)/" -e '/@COMMANDS@/,$d' "$template"
    for command in $("$program" --help | sed -n 's/^  \([a-z]*\) .*/\1/p'); do
        describe "$command"
    done
    sed '1,/@COMMANDS@/d' "$template"
} >"$2"
