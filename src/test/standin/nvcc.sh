#!/bin/sh
# A stand-in for nvcc, for tests only. Its image is the source itself, which the stand-in driver compiles.
case $1 in
--version) echo "Stand-in compiler, release 13.0" ;;
--list-gpu-code) echo sm_80 ;;
*)
    options=$*
    while [ "$1" != --output-file ]; do shift; done
    { echo "// stand-in image $options"; /bin/cat "$3"; printf '\0'; } >"$2"
    ;;
esac
