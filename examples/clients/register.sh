#!/bin/sh
# Usage: register.sh ORDER NAME NAME-SERVER...
# Registers a name with srrp, which reads SRRP_SERVER and SRRP_CREDENTIALS. The order's number is
# the request-id, so running the same order again gives the same answer and no second charge.
set -eu

if [ $# -lt 3 ]; then
    echo "Usage: register.sh ORDER NAME NAME-SERVER..." >&2
    exit 2
fi
order=$1 name=$2
shift 2

number=0
for server; do
    number=$((number + 1))
    set -- "$@" "ns$number-name=$server"
    shift
done

status=0
reply=$(srrp create domain "request-id=order-$order" "domain-name=$name" "$@") || status=$?
value() {
    printf '%s\n' "$reply" | sed -n "s/^$1=//p"
}
case $status in
0) printf '%s is registered until %s\n' "$name" "$(value expire-date)" ;;
1) printf '%s was refused: %s\n' "$name" "$(value text)" >&2 ;;
3) echo "The outcome is not known; run order $order again" >&2 ;;
esac
exit "$status"
