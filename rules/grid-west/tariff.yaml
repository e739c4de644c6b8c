title: Grid West, consolidated control area
description: The operator buys reserves and balancing energy for the area, and recovers exactly what it pays.
source: Grid West technical white papers, Modules 3b and 3c
from: 2005-01-01
time_zone: America/Los_Angeles
include:
  - rules/common/calendars.yaml
  - rules/common/adjustments.yaml
  - rules/common/meters.yaml
  - rules/common/meter_checks.yaml
  - rules/common/meter_points.yaml
  - rules/common/metered_resources.yaml
  - rules/common/hourly_meters.yaml
  - protocols/common/timeline.yaml
  - protocols/common/runs.yaml
  - protocols/common/billing.yaml
  - protocols/common/disputes.yaml
  - protocols/common/rights_disputes.yaml
  - protocols/common/rule_changes.yaml
