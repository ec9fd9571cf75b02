#!/bin/sh
# In shell, because a machine that runs the bundle may have no Python.
set -eu

usage="Put Hardy in this user's applications menu, and open .hardy files with it.

    sh $0 [PROGRAM]   PROGRAM is the hardy executable
    sh $0 --remove"

here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
config=${XDG_CONFIG_HOME:-$HOME/.config}
entry=$data/applications/hardy.desktop
mime=$data/mime/packages/hardy.xml
icon=$data/icons/hicolor/scalable/apps/hardy.svg

fail() {
    printf '%s\n' "$1" >&2
    exit 1
}

has() { command -v "$1" >/dev/null; }

refresh() {
    if has update-mime-database && [ -d "$data/mime/packages" ]; then update-mime-database "$data/mime"; fi
    if has update-desktop-database && [ -d "$data/applications" ]; then
        update-desktop-database -q "$data/applications"
    fi
    # A newer folder tells desktops that their icon cache is stale.
    touch -c "$data/icons/hicolor"
}

remove() {
    rm -f "$entry" "$mime" "$icon"
    if [ -f "$config/mimeapps.list" ]; then
        sed -i --follow-symlinks '\|^application/x-hardy=hardy\.desktop;\{0,1\}$|d' "$config/mimeapps.list"
    fi
    refresh
    echo "Hardy's menu entry, file type and icon are removed."
}

find_program() {
    # This bundle's, an installed one, or the one that the launcher made in this checkout.
    for candidate in "$here/../hardy" "$(command -v hardy || true)" "$here/../../.venv/bin/hardy"; do
        if [ -f "$candidate" ]; then
            printf '%s\n' "$candidate"
            return
        fi
    done
    fail "No hardy program was found. Install Hardy or run its launcher once, or give the program's path."
}

as_exec_argument() {
    case $1 in
    # Escaped twice: as a quoted argument, then as a desktop entry's string.
    *[!A-Za-z0-9/._+-]*) printf '"%s"' "$(printf '%s' "$1" | sed 's/["`$\\]/\\&/g; s/\\/\\\\/g')" ;;
    *) printf '%s' "$1" ;;
    esac
}

install() {
    [ -f "$1" ] && [ -x "$1" ] || fail "$1 is not a program. Give the path of the hardy executable."
    program=$(CDPATH='' cd -- "$(dirname -- "$1")" && pwd)/$(basename -- "$1")
    case $program in
    *[%[:cntrl:]]*) fail "Desktops cannot start a program with % or a control character in its path. Move it." ;;
    esac
    has update-mime-database || fail "Install the package shared-mime-info, then try again."
    picture=$here/hardy.svg
    [ -f "$picture" ] || picture=$here/../../resources/icons/hardy.svg

    mkdir -p "${entry%/*}" "${mime%/*}" "${icon%/*}" "$config"
    cp "$picture" "$icon"
    cp "$here/hardy.xml" "$mime"
    {
        grep -v '^Exec=' "$here/hardy.desktop"
        printf 'Exec=%s %%f\n' "$(as_exec_argument "$program")"
    } >"$entry"
    refresh
    if has xdg-mime; then xdg-mime default hardy.desktop application/x-hardy; fi
    printf 'Hardy is in the applications menu, and .hardy files open with %s\n' "$program"
}

[ $# -le 1 ] || fail "$usage"
case ${1-} in
-h | --help) printf '%s\n' "$usage" ;;
--remove) remove ;;
-*) fail "$usage" ;;
*)
    chosen=${1:-$(find_program)}
    install "$chosen"
    ;;
esac
