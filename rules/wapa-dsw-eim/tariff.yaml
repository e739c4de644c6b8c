title: WAPA Desert Southwest, Energy Imbalance Market
description: The balancing authority receives the market operator's bill and passes all of it on to its customers.
source: DSW EIM Implementation Update, Business Practice Review Meeting, 2022-09-21
from: 2023-04-05
time_zone: America/Los_Angeles
include:
  - rules/common/calendars.yaml
  - rules/common/adjustments.yaml
  - rules/common/filings.yaml
  - rules/common/meters.yaml
  - rules/common/meter_checks.yaml
  - rules/common/meter_points.yaml
  - rules/common/metered_resources.yaml
  - protocols/common/timeline.yaml
  - protocols/common/runs.yaml
  - protocols/common/billing.yaml
  - protocols/common/disputes.yaml
  - protocols/common/rights_disputes.yaml
  - protocols/common/rule_changes.yaml
