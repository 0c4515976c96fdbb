"""The general kernel, for timed contacts and interventions."""
