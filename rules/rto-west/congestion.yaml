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
  leg_increase:
    title: What a customer's changes to legs add to its use of a right, over the hour
    source: *rights
    visible: owner
    formula: max(0, mean(accepted_right_change, per hour))
  rt_use:
    title: The increases of the schedules and legs that name a right
    source: *rights
    formula: >
      sum(hourly_change where exists(schedule.right) and hourly_change > 0, by schedule.right) + sum(leg_increase, over customer)
  rt_covered:
    title: The part of an increase that is covered by what the CTR had left after the day-ahead market
    source: *rights
    visible: owner
    formula: >
      hourly_change * min(1, (max(0, right_capacity - da_use) / rt_use) at schedule.right)
      where exists(schedule.right) and hourly_change > 0
  rt_legs_covered:
    title: The part of an increase in legs that is covered by what their CTR had left
    source: *rights
    visible: owner
    formula: leg_increase * min(1, max(0, right_capacity - da_use) / rt_use) where leg_increase > 0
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
