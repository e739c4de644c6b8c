# Small enough for the model to work out by itself. Its dates, runs and disputes are the shipped ones.
title: A small tariff
source: Made up
time_zone: America/Los_Angeles
from: 2025-01-01
include:
  - rules/common/calendars.yaml
  - rules/common/adjustments.yaml
  - protocols/common/timeline.yaml
  - protocols/common/runs.yaml
  - protocols/common/disputes.yaml
