#!/usr/bin/env bash
# Prints running, success or failed for the SLURM job whose id is given.
id=${1%%;*}

# squeue knows a job until a few minutes after it ends; only accounting knows it after that.
if ! state=$(squeue --noheader --states=all --format=%T --jobs="$id" 2>&1); then
  # A controller that does not answer says nothing about the job.
  [[ $state == *"Invalid job id"* ]] && state= || state=PENDING
fi
[[ -n $state ]] || state=$(sacct --noheader --allocations --parsable2 --format=State --jobs="$id" 2>/dev/null)

case $state in
  COMPLETED*) echo success ;;
  PENDING* | CONFIGURING* | RUNNING* | COMPLETING* | SUSPENDED* | REQUEUE* | RESIZING* | STAGE_OUT*) echo running ;;
  *) echo failed ;;
esac
