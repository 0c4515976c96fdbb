# The study behind `--config network=FILE`. Copy it to change more than its parameters.
# Run that way, the numbers marked "fitted" are first fitted to the network, and the ladder goes as
# far as the file allows: with groups, times, or neither weights nor times (docs/networks.md).
name: $name
parameters:
  name: contacts
  path: contacts.csv
  process: sir
  r0: 2
  tau: null  # in place of r0
  gamma: null  # 1, unless infectious_period is given
  latent_period: null
  infectious_period: null
  immune_period: null
  immune: null
  susceptibility: null
  infectiousness: null
  case_types: null
  importation: null
  initial_infected: 5  # fitted
  initial_fraction: null  # in place of initial_infected
  t_max: auto
  runs: 4000  # fitted; on each rung, shared among its replicates
  replicates: 20  # fitted
  single_runs: 4000  # fitted
  sweep_r0: [0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4]  # fitted
  sweep_runs: 400  # fitted
  models: null  # all; but the effective degree models are left out where hubs would make them slow
  scenarios: {}  # fitted

# A ladder, on which each rung adds one thing.
networks:
  observed: {label: observed edges, kind: file, path: $path}
  unclustered: {label: same degrees, kind: unclustered, from: observed, replicates: $replicates}
  mixing: {label: same mixing, kind: unclustered, from: observed, replicates: $replicates, preserve_mixing: true}
  reclustered: {label: same clustering, kind: reclustered, from: observed, replicates: $replicates, preserve_mixing: true, keep_closest: true}
  lookalike: {label: same four-node census, kind: lookalike, from: observed, replicates: $replicates, effort: 400, keep_closest: true}
  # Then comes `observed`, and then its weights.
  uneven: {label: uneven weights, kind: shuffled_weights, from: weighted, replicates: $replicates}
  weighted: {label: observed weights, kind: file, path: $path, weighted: true, mean_weight: 1}

epidemics:
  base:
    <<: &disease
      process: $process
      gamma: $gamma
      latent_period: $latent_period
      infectious_period: $infectious_period
      immune_period: $immune_period
      immune: $immune
      susceptibility: $susceptibility
      infectiousness: $infectiousness
      case_types: $case_types
      t_max: $t_max
      calibrate_on: weighted
    r0: $r0
    tau: $tau
    initial_infected: $initial_infected
    initial_fraction: $initial_fraction
    importation: $importation
    total_runs: $runs
    models: $models
    scenarios: $scenarios
    scenarios_on: [weighted]
    extracted_on: [observed, weighted]
  one_case:
    <<: *disease
    r0: $r0
    tau: $tau
    total_runs: $single_runs
    networks: [observed, uneven, weighted]
    curves: false
    models: []
  sweep:
    <<: *disease
    r0: $sweep_r0
    initial_infected: $initial_infected
    initial_fraction: $initial_fraction
    importation: $importation
    total_runs: $sweep_runs
    curves: false
    risks: false
    models: []
