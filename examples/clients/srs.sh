#!/bin/bash
# Usage: srs.sh [REQUEST.xml]
# Signs an SRS request with gpg, posts it with curl, and prints the reply if the registry signed it.
#   SRS_URL           such as https://srrp.example:8443/srs/registrar
#   SRS_REGISTRAR     your number
#   SRS_REGISTRY_KEY  the file of the registry's public key
#   SRS_KEY, SRS_GPG_HOME, SRS_CA_FILE  if gpg's and curl's defaults are not right
# Exits with 1 if the reply has an Error, 2 if nothing was sent, and 3 if no reply can be trusted.
set -u -o pipefail

fail() {
    echo "srs.sh: $2" >&2
    exit "$1"
}

[[ $# -le 1 && ${SRS_URL:-} && ${SRS_REGISTRAR:-} && ${SRS_REGISTRY_KEY:-} ]] ||
    fail 2 "set SRS_URL, SRS_REGISTRAR and SRS_REGISTRY_KEY, and name one file or none"
work=$(mktemp -d) || exit 2
trap 'rm -rf "$work"' EXIT

# This gpg knows the registry's key and no other, so no one else's signature can pass.
verifier=(gpg --homedir "$work" --batch --quiet --no-autostart --trust-model always)
"${verifier[@]}" --import <"$SRS_REGISTRY_KEY" 2>/dev/null ||
    fail 2 "cannot read a public key from $SRS_REGISTRY_KEY"

cat -- "${1:--}" >"$work/request" || exit 2
gpg ${SRS_GPG_HOME:+--homedir "$SRS_GPG_HOME"} ${SRS_KEY:+--local-user "$SRS_KEY"} --armor \
    --detach-sign <"$work/request" >"$work/request.sig" || fail 2 "cannot sign the request"
curl --silent --show-error --fail ${SRS_CA_FILE:+--cacert "$SRS_CA_FILE"} \
    --data-urlencode "n=$SRS_REGISTRAR" --data-urlencode "r@$work/request" \
    --data-urlencode "s@$work/request.sig" --url "$SRS_URL" >"$work/form" ||
    fail 3 "no reply; the same request can safely be sent again"

field() {
    printf %b "$(tr '&+' '\n ' <"$work/form" | sed -n "s/%/\\\\x/g; s/^$1=//p")"
}
field r >"$work/reply"
field s >"$work/reply.sig"
if ! status=$("${verifier[@]}" --status-fd 1 --verify "$work/reply.sig" "$work/reply" 2>/dev/null) ||
    ! grep -q '^\[GNUPG:\] GOODSIG ' <<<"$status"; then
    fail 3 "the reply does not have a good signature by the registry's key; the request may have run"
fi

cat "$work/reply" && echo
# GetMessages nests old responses in its own, and an Error in one of those is not this request's.
awk -v RS='<' '/^Response / { depth++ } /^\/Response>/ { depth-- }
    /^Error / && depth < 2 { exit 1 }' "$work/reply"
