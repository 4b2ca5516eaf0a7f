#!/bin/sh
# Stands in for sparqlint after a change. Its unsafe fix shows which files and which configuration it got.
case "$*" in
init) echo 'target = "endpoint"' >sparqlint.toml ;;
format) echo '# formatted' >>q.rq ;;
*--unsafe-fixes) { cat sparqlint.toml && echo "files:" *; } >>q.rq ;;
*--fix) echo '# fixed' >>q.rq ;;
*) cat "$(dirname "$0")/new.json" && exit 1 ;;
esac
