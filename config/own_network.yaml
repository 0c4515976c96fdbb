# The study behind `--config network=FILE`. Copy it to change more than its parameters.
name: $name
parameters:
  name: contacts
  path: contacts.csv
  tau: 0.3
  gamma: 1
  t_max: 15
networks:
  observed: {kind: file, path: $path}
  # The same degrees, and nothing else
  unclustered: {kind: unclustered, from: observed, replicates: 20}
  # The same degrees and clustering, and nothing else
  reclustered: {kind: reclustered, from: observed, replicates: 20, keep_closest: true}
epidemics:
  base: {tau: $tau, gamma: $gamma, initial_fraction: 0.05, runs: 200, t_max: $t_max}
