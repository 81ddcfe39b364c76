#!/usr/bin/env bash
# Compares the framing of `phifst pipe` with `aspell -a`, and has Emacs use it as docs/editors.md
# says. PHIFST names the program; needs aspell, aspell-en and emacs.
set -euo pipefail

HOME=$(mktemp -d)
trap 'rm -r "$HOME"' EXIT
export LC_ALL=C.UTF-8

session() {
    cat <<'END'
helo world
^ a recieve 😀 naïvve, well-knwn zzzzqqqqxxxxjjjj
^
^*starred line
123 ...
!
fine wrng
%
@wrng
wrng Wrng
*Zorblax
&QUUXY
Zorblax quuxy
#
+
\emph{teh} text
-
~tex
$$ra teh,the
don't stop
e.g. plan B
END
}

# Leaves out what differs between dictionaries: the program's name and the suggestions.
framing() {
    sed -E 's/\(but really .*\)$//; s/^(& [^ ]+) [0-9]+ ([0-9]+): .+/\1 \2/'
}

diff <(session | aspell -a --lang=en --encoding=utf-8 | framing) \
    <(session | "$PHIFST" pipe en | framing)
echo "the framing is Aspell's"

printf '#!/bin/sh\nexec "%s" pipe en "$@"\n' "$PHIFST" >"$HOME/phifst-en"
chmod +x "$HOME/phifst-en"
# Debian's start-up files load dictionaries-common, which changes how ispell finds a dictionary.
timeout 120 emacs --batch --load "$(dirname "$0")/emacs.el"
grep -qx Snarfle "$HOME/.phifst_en"
echo "Emacs marks, corrects and saves words"
