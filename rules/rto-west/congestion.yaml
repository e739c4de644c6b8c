# Usage charges, and the rights that offset them.
inputs:
  right_capacity:
    title: A right's MW
    unit: MW
    by: [right]
    every: hour

parameters:
  surplus_account:
    title: The account that takes the congestion surplus, and bears a deficit
    source: RTO West 4.6.3
    refers_to: customer
    value: RRP

determinants:
  da_spread:
    title: The day-ahead price at a schedule's sink, less that at its source
    source: &usage RTO West 4.3
    visible: owner
    formula: da_price at schedule.sink.node - da_price at schedule.source.node
  rt_spread:
    title: The hour's real-time price at a schedule's sink, less that at its source
    source: *usage
    visible: owner
    formula: rt_hourly_price at schedule.sink.node - rt_hourly_price at schedule.source.node
  hourly_change:
    title: The hour's mean change to a schedule
    source: *usage
    formula: mean(schedule_change, per hour)
  da_use:
    title: The day-ahead schedules and legs that name a right
    source: &rights RTO West 4.5.1
    formula: >
      sum(da_energy where exists(schedule.right) and da_energy != 0, by schedule.right) + sum(accepted_right_use, over customer)
  da_covered:
    title: The part of a schedule that its CTR covers. Schedules that name one right share it pro rata.
    source: *rights
    visible: owner
    formula: da_energy * min(1, (right_capacity / da_use) at schedule.right) where exists(schedule.right) and da_energy > 0
  da_legs_covered:
    title: The part of a customer's legs that their CTR covers
    source: *rights
    visible: owner
    formula: accepted_right_use * min(1, right_capacity / da_use) where accepted_right_use > 0
  gross_increase:
    title: The increases of a customer's schedules and legs that name a right
    source: *rights
    formula: >
      sum(hourly_change where exists(schedule.right) and hourly_change > 0, by [schedule.customer, schedule.right])
      + max(0, right_change)
  net_increase:
    title: Those increases less its cuts on the same right, since only the rest costs it congestion
    source: *rights
    formula: >
      max(0, sum(hourly_change where exists(schedule.right) and hourly_change != 0, by [schedule.customer, schedule.right])
             + right_change)
  rt_use:
    title: The net increases of all who name a right
    source: *rights
    formula: sum(net_increase, over customer)
  covered_share:
    title: The share of a customer's increases that is covered by what the CTR had left after the day-ahead market
    source: *rights
    visible: owner
    formula: (net_increase / gross_increase) * min(1, max(0, right_capacity - da_use) / rt_use) where net_increase > 0
  rt_covered:
    title: The part of a schedule's increase that its CTR covers
    source: *rights
    visible: owner
    formula: >
      hourly_change * covered_share at schedule.customer at schedule.right where exists(schedule.right) and hourly_change > 0
  rt_legs_covered:
    title: The part of an increase in legs that their CTR covers
    source: *rights
    visible: owner
    formula: right_change * covered_share where right_change > 0
  right_spread:
    title: The day-ahead price at a right's sink, less that at its source
    source: *rights
    visible: owner
    formula: da_price at right.sink_node - da_price at right.source_node
  portfolio_value:
    title: The value of a customer's FTOs
    source: *rights
    visible: owner
    formula: sum(energy(right_capacity) * max(0, right_spread) where right.kind == "FTO", by right.customer)
  congestion_cost:
    title: What a customer paid for day-ahead congestion, after its CTRs
    source: *rights
    formula: amount("TUC-DA", "CTR-CREDIT")

assertions:
  rights_are_not_negative:
    title: No right's capacity is below zero
    source: *rights
    when: exists(right_capacity)
    holds: right_capacity >= 0
