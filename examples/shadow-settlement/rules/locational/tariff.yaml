title: Day-ahead locational settlement
description: A participant's own calculation of the energy, congestion and loss amounts on its statement.
time_zone: America/New_York
include:
  - rules/common/calendars.yaml
  - protocols/common/timeline.yaml
  - protocols/common/runs.yaml
