# shellcheck shell=bash disable=SC2154 # scripts/benchmark sets the variables.
# What an equipment library, sub-bands and Raman scattering cost.

section_library() {
  heading "CPU time of the whole process per request on euro28: full loading with an equipment
library, and a reach table that blocks about as much." library
  local policy
  cp "$root"/networks/gnpy/{library,measured}.json "$work"
  cat >"$work/scenario.toml" <<EOF
network = { topology = "euro28", slots = 160 }
traffic = { loads = [100], gbps = [100, 200] }
run = { replications = 10, measure = { requests = 100000 } }
EOF
  for policy in 'routing="generic-dijkstra"' 'routing="ksp"'; do
    turns "$policy" "policies=[{$policy}]" "physical.equipment='$work/library.json'" modulation.model=snr \
      'modulation.formats=[{bits=1,snr_db=3.7},{bits=2,snr_db=6.7},{bits=3,snr_db=10.8},{bits=4,snr_db=13.2}]' \
      -- "policies=[{$policy}]" modulation.model=table 'modulation.formats=[{bits=1,reach_km=1e4},
      {bits=2,reach_km=6000},{bits=3,reach_km=2450},{bits=4,reach_km=1400}]'
  done
}

section_sub_bands() {
  heading "CPU time of the whole process per request on C+L, with eight sub-bands and with one." "8 sub-bands"
  local policy
  cat >"$work/scenario.toml" <<EOF
include = ["bands-cl", "snr-formats", "standard-fibre", "usual-equipment"]
network.topology = "euro28"
traffic = { loads = [300], gbps = [200, 400] }
physical.model = "isrs-gn"
run = { replications = 10, measure = { requests = 100000 } }
EOF
  for policy in 'routing="generic-dijkstra"' 'routing="ksp"'; do
    turns "$policy" "policies=[{$policy}]" physical.sub_bands=8 -- "policies=[{$policy}]"
  done
}

section_isrs() {
  heading "CPU time of the whole process per request under actual loading, on C+L and 19 cores: each
setting against the GN model without core changes." setting
  cat >"$work/scenario.toml" <<EOF
include = ["bands-cl", "snr-formats", "standard-fibre"]
network = { topology = "nsfnet", cores = 19 }
traffic = { loads = [20000], gbps = [100, 400] }
modulation.margin_db = 1
physical = { loading = "actual", crosstalk_per_km = 1e-6 }
run = { replications = 5, warmup = { requests = 0 }, measure = { requests = 1000 } }
EOF
  turns isrs-gn physical.model=isrs-gn --
  turns core_change network.core_change=true --
  turns both physical.model=isrs-gn network.core_change=true --
}
