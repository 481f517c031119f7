#!/usr/bin/env bash
# Runs every experiment. The same command again resumes.
set -euo pipefail

usage="usage: scripts/reproduce.sh [--quick | --tiny] [--allow-commands] [--out DIR] [PREFIX]
  --quick           2 runs of at most 0.05 s each: a few minutes, and no reproduction
  --tiny            1 run of 20 evaluations: only shows that every file still works
  --allow-commands  also the experiments that start PackingSolver, SCIP or sparrow, which must be installed
  --out DIR         holds a results folder for each experiment (default: results/full, quick or tiny)
  PREFIX            only experiments whose name begins so, such as bouzid or squeeze-xu
PACKBENCH names the binary; without it, cargo builds one."

size=full options=() commands=no out= prefix=
while [ $# -gt 0 ]; do
    case $1 in
        --quick) size=quick options=(--runs 2 --cpu-seconds 0.05) ;;
        --tiny) size=tiny options=(--runs 1 --evaluations 20) ;;
        --allow-commands) commands=yes ;;
        --out) out=${2:?$usage} && shift ;;
        -h | --help) echo "$usage" && exit 0 ;;
        -*) echo "$usage" >&2 && exit 2 ;;
        *) prefix=$1 ;;
    esac
    shift
done

root=$(dirname "$0")/..
[ "$root" != scripts/.. ] || root=.
out=${out:-$root/results/$size}
packbench=(cargo run --release --quiet --manifest-path "$root/Cargo.toml" --)
[ -z "${PACKBENCH:-}" ] || packbench=("$PACKBENCH")

done=0 failed=()
for file in "$root"/experiments/*.toml "$root"/experiments/*/*.toml; do
    name=${file#"$root"/experiments/} && name=${name%.toml} && name=${name//\//-}
    [[ $name == "$prefix"* ]] || continue
    extra=()
    if grep -q '^command *=' "$file"; then
        # Other programs need a budget in seconds, so without them, or at the tiny size, the file is only checked.
        if [ $commands = yes ] && [ $size != tiny ]; then extra=(--allow-commands); else extra=(--dry-run); fi
    fi
    [ "${extra[*]:-}" = --dry-run ] || extra+=(${options[@]+"${options[@]}"})
    echo "== $name ${extra[*]:-}" >&2
    status=0
    "${packbench[@]}" run "$file" --out "$out/$name" ${extra[@]+"${extra[@]}"} || status=$?
    case $status in
        0) done=$((done + 1)) ;;
        130) exit 130 ;;
        *) failed+=("$name") ;;
    esac
done

echo "$done experiments done, ${#failed[@]} failed${failed[*]:+: ${failed[*]}}" >&2
[ $done -gt 0 ] && [ ${#failed[@]} -eq 0 ]
