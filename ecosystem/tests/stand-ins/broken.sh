#!/bin/sh
# Stands in for a sparqlint that fails in another way at each step.
case "$*" in
init) echo 'cannot write' >&2 && exit 2 ;;
format) exec sleep 600 ;;
*--unsafe-fixes) kill -KILL $$ ;;
*--fix) echo 'panicked' >&2 && exit 101 ;;
*) echo 'no JSON' ;;
esac
