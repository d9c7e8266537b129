# shellcheck shell=bash disable=SC2154 # scripts/benchmark sets the variables.
# This build beside another one, such as the last release.

# Each is a built-in scenario, the requests to time, and settings.
plain_cases=("euro28 1000000 traffic.loads=0.1" "euro28 500000 traffic.loads=0.5"
  "euro28 200000 traffic.loads=0.2 network.topology={gabriel={nodes=75}}"
  "euro28 50000 traffic.loads=0.05 policies=[{protection='dedicated'}]"
  "deeprmsa-nsfnet 5000000 traffic.loads=250 policies=[{routing='ksp'}]"
  "deeprmsa-nsfnet 200000 traffic.loads=194 policies=[{cost='priced'}]")

section_baseline() {
  heading "CPU time of the whole process per request, beside another build. Below 1, this one is
slower." baseline
  local row name requests settings round ours=$eonsim
  for row in "${plain_cases[@]}"; do
    read -r name requests row <<<"$row"
    read -ra settings <<<"$row"
    one_run "$name" "$requests"
    for ((round = 1; round <= rounds; round++)); do
      eonsim=$baseline simulate baseline "$round" 1 "${settings[@]}"
      eonsim=$ours simulate eonsim "$round" 1 "${settings[@]}"
    done
    compare "$name $row" baseline
  done
}

# count_instructions PROGRAM SCENARIO REQUESTS [KEY=VALUE]...: prints the instructions of a whole run.
count_instructions() {
  local settings=("${@:4}")
  one_run "$2" "$3"
  rm -rf "$work/results"
  valgrind --tool=cachegrind --cache-sim=no --cachegrind-out-file="$work/counts" \
    "$1" run "$work/scenario.toml" --out "$work/results" --quiet --jobs 1 "${settings[@]/#/--set=}" \
    >"$work/out" 2>"$work/err" || fail 1 "$1 failed: $(tail -n 5 "$work/err")"
  awk '$1 == "summary:" { print $2 }' "$work/counts"
}

# A count of instructions does not depend on what else the machine is doing. The difference between
# a long run and a short one leaves out the start-up, the warm-up and the report.
section_instructions() {
  printf '\n%s\n\n' "Instructions per request, beside another build. Below 1, this one needs more."
  printf '| case | baseline | eonsim | ratio |\n|---|---|---|---|\n'
  local row name requests settings program short long each
  for row in "${plain_cases[@]}"; do
    read -r name requests row <<<"$row"
    read -ra settings <<<"$row"
    requests=$((requests / 50)) each=()
    for program in "$baseline" "$eonsim"; do
      short=$(count_instructions "$program" "$name" "$requests" "${settings[@]}")
      long=$(count_instructions "$program" "$name" "$((3 * requests))" "${settings[@]}")
      each+=($(((long - short) / (2 * requests))))
    done
    awk -v label="$name $row" -v theirs="${each[0]}" -v ours="${each[1]}" \
      'BEGIN { printf "| %s | %d | %d | %.2f |\n", label, theirs, ours, theirs / ours }'
  done
}
