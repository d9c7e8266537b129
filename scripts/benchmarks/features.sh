# shellcheck shell=bash disable=SC2154 # scripts/benchmark sets the variables.
# What noise, moves, failures and tables cost, and that they cost nothing when unused.

section_noise() {
  heading "CPU time of the whole process per request: full loading, and a reach table that blocks
about as much." "full loading"
  local policy table=(modulation.model=table 'modulation.formats=[{bits=1,reach_km=1e4},
    {bits=2,reach_km=5400},{bits=3,reach_km=2300},{bits=4,reach_km=1150}]')
  cat >"$work/scenario.toml" <<EOF
network = { topology = "euro28", slots = 160 }
traffic = { loads = [100], gbps = [100, 200] }
run = { replications = 10, measure = { requests = 100000 } }
EOF
  for policy in 'routing="generic-dijkstra"' 'routing="ksp"' 'cost="priced"'; do
    turns "$policy" "policies=[{$policy}]" modulation.model=snr 'modulation.formats=[{bits=1,snr_db=6.8},
      {bits=2,snr_db=9.8},{bits=3,snr_db=13.5},{bits=4,snr_db=16.5}]' -- "policies=[{$policy}]" "${table[@]}"
  done
}

section_gym() {
  heading "Actual loading, first fit on 5 paths: the peer's stepping loop against eonsim's whole
process, per request. Each run has 1,000 requests from an empty network." optical-networking-gym
  local round home
  home=$("$gym" -c 'import optical_networking_gym as it; print(it.__path__[0])')
  cp "$home/../examples/topologies/nobel-eu.xml" "$work"
  cat >"$work/scenario.toml" <<EOF
network.topology = "nobel-eu.xml"
network.guard_slots = 2
network.bands = [{ name = "C", slots = 320, from_thz = 191.7 }]
traffic = { loads = [300], gbps = [10, 40, 100, 400] }
physical = { loading = "actual", launch_dbm = -4, noise_figure_db = 4.5 }
policies = [{ routing = "ksp", k = 5 }]
run = { replications = 100, warmup = { requests = 0 }, measure = { requests = 1000 } }
modulation.model = "snr"
modulation.formats = [
  { bits = 1, snr_db = 12.6 }, { bits = 2, snr_db = 12.6 }, { bits = 3, snr_db = 18.6 },
  { bits = 4, snr_db = 22.4 }, { bits = 5, snr_db = 26.4 }, { bits = 6, snr_db = 30.4 },
]
EOF
  for ((round = 1; round <= rounds; round++)); do
    "${one_core[@]}" "$gym" "$root/crates/python/benchmark_gym.py" "$work/nobel-eu.xml" 1000 "$round" \
      >>"$work/gym.tally"
    simulate eonsim "$round" 1
  done
  compare "nobel-eu, 300 Erlang" gym
}

section_moves() {
  heading "CPU time of the whole process per request, for priced with and without moves, at the load
that it carries with them at 0.1% blocking." "3 moves"
  local name load
  while read -r name load; do
    one_run "$name" 150000
    turns "$name" "traffic.loads=[$load]" 'policies=[{cost="priced",moves=3}]' \
      -- "traffic.loads=[$load]" 'policies=[{cost="priced"}]'
  done < <(awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; next }
    { print $1, $at["moves"] }' "$root/results/limits.csv")
}

section_shared() {
  heading "CPU time of the whole process per request on euro28, with shared protection and with
none." shared
  local load
  one_run euro28 500000
  for load in 0.06 0.1 0.2 0.3 0.5; do
    turns "load $load" "traffic.loads=[$load]" 'policies=[{protection="shared"}]' -- "traffic.loads=[$load]"
  done
}

section_tables() {
  heading "CPU time of the whole process per request on euro28, with all of run.tables and with
none. The ratio should be at most 1.3." "all tables"
  local policy load common
  one_run euro28 100000
  for policy in generic-dijkstra ksp; do
    for load in 0.06 0.3; do
      common=(run.replications=10 "traffic.loads=[$load]" "policies=[{routing=\"$policy\"}]")
      turns "$policy, load $load" "${common[@]}" 'run.tables=["pairs","links","replications"]' \
        -- "${common[@]}"
    done
  done
}

section_traffic() {
  heading "CPU time of the whole process per request for KSP-FF on NSFNET: other traffic, and steady
Poisson traffic. All have the same warm-up." "other traffic"
  local law key
  cat >"$work/scenario.toml" <<EOF
network = { topology = "nsfnet", slots = 100 }
traffic = { loads = [150], slots = { min = 1, max = 4 } }
policies = [{ routing = "ksp", k = 5 }]
run = { replications = 2, warmup = { time = 200 }, measure = { time = 24000 } }
EOF
  for key in holding gaps; do
    turns "$key constant" "traffic.$key=constant" --
    for law in gamma lognormal pareto weibull; do
      turns "$key $law" "traffic.$key={law='$law',cv=2}" --
    done
  done
  turns profile 'traffic.profile={period=24,levels=[4,5,6,5]}' --
  turns "two classes" "traffic.classes=[{name='a'},{name='b'}]" --
}

section_translucent() {
  heading "CPU time of the whole process per request for exact routing on euro28, with 10 regenerators
at each node and with none, at loads that block alike. The ratio should be at most 5." regenerators
  local loads
  one_run euro28 200000
  for loads in 0.23:0.07 0.3:0.1; do
    turns "loads ${loads/:/ and }" "traffic.loads=[${loads%:*}]" equipment.regenerators=10 \
      'policies=[{regeneration="fewest"}]' -- "traffic.loads=[${loads#*:}]"
  done
}

section_grooming() {
  heading "CPU time of the whole process per request for exact routing on euro28, with grooming into
lightpaths of 30 slots and with none. For single-hop grooming, the ratio should be at most 2." groomed
  local grooming load
  one_run euro28 200000
  for grooming in single-hop multi-hop; do
    for load in 0.06 0.2; do
      turns "$grooming, load $load" "traffic.loads=[$load]" equipment.lightpath_slots=30 \
        "policies=[{grooming=\"$grooming\"}]" -- "traffic.loads=[$load]"
    done
  done
}
