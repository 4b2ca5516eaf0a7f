#!/bin/sh
# Stands in for sparqlint before a change.
case "$*" in
init) echo 'target = "web"' >sparqlint.toml ;;
format) echo '# formatted' >>q.rq ;;
*--unsafe-fixes) echo '# fixed' >>q.rq ;;
*--fix) ;;
*) cat "$(dirname "$0")/old.json" && exit 1 ;;
esac
