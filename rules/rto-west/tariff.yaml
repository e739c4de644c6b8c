title: RTO West, market operations
description: Balanced schedules clear on the network with redispatch bids, and pay nodal prices for congestion.
source: RTO West Market Operations Template
from: 2003-01-01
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
  - protocols/common/rule_changes.yaml
