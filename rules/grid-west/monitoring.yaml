# Whether the area held enough reserve, and got it back in time.
parameters:
  least_gap_reported:
    title: A smaller gap between a need and its instructions is rounding
    source: Common practice. The paper is silent.
    value: 0.1 MW

determinants:
  control_error_left:
    title: Control error that regulation could not take up
    source: &monitoring Grid West Module 3b, Reserve Deployment 4.1
    visible: operator
    formula: control_error + sum(regulation_instruction) where regulation_is_running
  contingency_call_left:
    title: The call that contingency reserve could not meet
    source: &deployment Grid West Module 3b, Reserve Deployment 4.3
    visible: operator
    formula: contingency_call - sum(contingency_instruction) where hour_has_deployment
  balancing_need_left:
    title: The need that the balancing stack could not meet
    source: *monitoring
    visible: operator
    formula: stack_need - sum(stack_instruction) where stack_is_running
  reserve_in_use:
    title: Contingency reserve that is deployed, lost with its unit, or lent to the balancing stack
    source: *monitoring
    formula: >
      contingency_instruction + excess_in_use + (contingency_award - available_award where hour_has_deployment)
  reserve_left:
    title: Contingency reserve still held in a region
    source: *monitoring
    formula: sum(contingency_award - reserve_in_use, by resource.region)
  minutes_short:
    title: The minutes of an hour in which a region holds less contingency reserve than it needs
    source: *monitoring
    formula: count(reserve_left < contingency_needed, per hour)
  reserve_held:
    title: A region's awards of a product, less those of units that were lost
    source: *monitoring
    formula: sum(reserve_award where reserve_award > 0 and not is_lost, by [resource.region, product])
  spinning_lent:
    title: Spinning reserve lent to the balancing stack. A resource lends its non-spinning reserve first.
    source: Grid West Module 3b, Reserve Deployment 4.4
    formula: max(0, excess_in_use - lendable at product = "non_spinning") where excess_in_use > 0
  restoration_due:
    title: The deadline for restoring reserve after an event
    source: *deployment
    formula: deployment.time + restoration_time
  still_on_reserve:
    title: What an event still drew from the reserve at the deadline for restoring it
    source: *deployment
    formula: >
      if(handover > restoration_due, deployment.mw, min(deployment.mw, as_of(unrestored, restoration_due + 59 s)))
      where deployment.ends > restoration_due

reports:
  restoration:
    title: Whether reserve was restored in time after each event
    source: *deployment
    by: [deployment]
    every: day
    where: occurs(deployment, per day)
    columns:
      kind: deployment.kind
      time: deployment.time
      mw: deployment.mw
      due: restoration_due
      handover: min(handover, deployment.ends)
      still_on_reserve: still_on_reserve
      in_time: still_on_reserve == 0
  monitoring:
    title: Reserve held against the requirement, at the lowest in each hour
    source: *monitoring
    by: [region]
    every: hour
    columns:
      regulation_needed: reserve_needed at product = "regulation"
      regulation_held: min(reserve_held at product = "regulation", per hour)
      spinning_needed: reserve_needed at product = "spinning"
      spinning_held: min(reserve_held at product = "spinning" - sum(spinning_lent, by resource.region), per hour)
      contingency_needed: contingency_needed
      contingency_left: min(reserve_left, per hour)
      minutes_short: minutes_short
  uncovered:
    title: Minutes in which the instructions fall short of the need
    source: *monitoring
    every: 1min
    where: max(abs(control_error_left), abs(contingency_call_left), abs(balancing_need_left)) > least_gap_reported
    columns:
      control_error: control_error_left
      contingency: contingency_call_left
      balancing: balancing_need_left
