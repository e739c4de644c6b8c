title: Bonneville Power Administration, operating reserves
description: Customers buy contingency reserve from BPA, supply it themselves, or have a third party supply it.
source: BPA Transmission Services business practice, Operating Reserves, Version 11
from: 2015-10-01
time_zone: America/Los_Angeles
fiscal_year_starts: 10
include:
  - rules/common/calendars.yaml
  - rules/common/adjustments.yaml
  - rules/common/filings.yaml
  - rules/common/meters.yaml
  - protocols/common/timeline.yaml
  - protocols/common/runs.yaml
  - protocols/common/billing.yaml
  - protocols/common/disputes.yaml
  - protocols/common/rights_disputes.yaml
  - protocols/common/rule_changes.yaml
