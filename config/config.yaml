# Override any of these on the command line: snakemake --cores 2 --config scale=paper

# quick, or paper for the published network sizes and replicates
scale: quick

# A study file to run in place of the papers (docs/studies.md)
study: null

# A network file to run the study own_network.yaml on, in place of the papers (docs/networks.md)
network: null

# Options for reading that file, as in --config 'read={columns: [i, j], min_contacts: 3}'
read: {}

# Reported cases to fit on that network, or in place of those of a study's fit (docs/fitting.md).
# With options for reading them: --config 'cases={path: counts.csv, missing: zero}'
cases: null

# The folder that everything is written to
results: results

# A root seed to use in place of each study's own
seed: null

# Multiply the replicates of every generated network, and the runs on every file network
replicates_factor: 1

# Multiply the size of every generated network
nodes_factor: 1

# Replicates in one job (runs, for a network with one replicate). It changes no result.
# With null, jobs are sized to take about job_seconds, up to 50 jobs for each stage of a network.
batch_size: null
job_seconds: 30

# In a plain local run, short jobs of one rule run in one Python process, up to about this much
# work. It changes no result. Null is 30. With 0, or with a batch_size, every job stands alone.
bundle_seconds: null

# Values for the parameters that a study declares. For a paper, name it first:
#   --config 'parameters={green2010: {mean_degree: 10, clustering: 0.4}}'
parameters: {}

# How the papers' figures, and a study's own items, are drawn. Changing these only redraws them:
#   --config 'figures={width: 85, font: DejaVu Serif, footer: false, formats: [pdf, svg]}'
figures:
  # In millimetres; the text keeps its size. With null, each has its own: a paper's, at most 180.
  width: null
  # The name of an installed font. Null is DejaVu Sans.
  font: null
  # In points, for the labels of axes; titles, ticks and legends follow in proportion.
  # Null is 7 in the papers' figures, and 9 in a study's.
  font_size: null
  # The line beneath a figure that states its sizes and replicates
  footer: true
  # Any of png, pdf and svg. The PNG is always made, since the pages show it.
  formats: [png, pdf]
