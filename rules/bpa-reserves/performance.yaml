# What suppliers are asked for in real time, and whether they deliver it.
lists:
  deployments:
    title: Signals that call on suppliers
    description: The protocols `contingency` and `capability-test` record them, or they can be imported.
    id: deployment
    event_time: time
    lasts: 2 h
    attributes:
      kind: {one_of: [contingency, sharing, test]}
      time: {type: time, title: When the signal was sent}
      mw: {unit: MW, title: "The area's loss or, in a test, what the one supplier is asked for"}
      ends: {type: time, optional: yes, title: "When it was released, if that was before the usual end"}
      supplier: {refers_to: client, optional: yes, title: The supplier under test}
      by_case: {type: yes/no, default: no, title: Its id is that of a case of capability-test}

inputs:
  participation_factor:
    title: A resource's weight in its supplier's response. With zero it is not deployed.
    by: [resource]
    every: hour
    missing: zero
  actual_output:
    title: Telemetered generation, or a load's consumption
    unit: MW
    by: [resource]
    every: 10s
    sampled: yes
  basepoint:
    title: What a resource would generate or consume with no deployment
    unit: MW
    by: [resource]
    every: 10s
    sampled: yes
    fallback: if(resource.kind == "load", load_schedule, generation_schedule)
  system_error:
    title: The area control error of a supplier that responds as a system
    unit: MW
    by: [customer]
    every: 10s
    sampled: yes
    fallback: interchange_deviation
  interchange_deviation:
    title: Such a supplier's net interchange less its schedules, the dynamic one included
    unit: MW
    by: [customer]
    every: 10s
    sampled: yes
  reserve_capacity:
    title: The least reserve that a supplier held in the hour. An hour with no row is not judged.
    unit: MW
    by: [customer]
    every: hour
  firm_transmission:
    title: Firm transmission for delivering a supplier's reserve. An hour with no row is not judged.
    unit: MW
    by: [customer]
    every: hour

parameters:
  recovery_time:
    title: How soon after a signal reserve must be fully delivered
    source: BPA Operating Reserves C.28 and E.6
    value: 10 min
  longest_sharing_event:
    title: How long a reserve sharing event lasts at most
    source: &signal BPA Operating Reserves E.4
    value: 65 min
  least_compliance:
    title: A lower compliance factor is a strike
    source: &factor BPA Operating Reserves E.6.b
    value: 100%
  sustain_tolerance:
    title: How far below zero the recovery error may fall after the recovery time
    source: &error BPA Operating Reserves E.6
    value: 0 MW

determinants:
  usual_end:
    title: The end of the signal's hour, or of the next. A sharing event and a test have their own lengths.
    source: *signal
    formula: >
      if(deployment.kind == "sharing", deployment.time + longest_sharing_event,
         if(deployment.kind == "test", deployment.time + recovery_time,
            end_of(hour, deployment.time)
            + (1 h where start_of(1min, deployment.time) - start_of(hour, deployment.time) > last_minute_of_one_hour * 1 min)))
  released:
    title: When a deployment ends
    source: *signal
    formula: if(exists(deployment.ends), deployment.ends, usual_end)
  under_way:
    title: Whether a signal stands as the ten seconds begin
    source: *signal
    formula: deployment.time <= start_of(10s) and start_of(10s) < released
  calls_on:
    title: Whether a signal goes to a supplier
    source: BPA Operating Reserves C.29 and E.3
    formula: deployment.kind != "test" or deployment.supplier == customer
  deployment_requirement:
    title: What the area calls for
    source: BPA Operating Reserves E.4 and E.5
    visible: public
    formula: sum(deployment.mw where under_way and deployment.kind != "test")
  dynamic_schedule:
    title: What a supplier is asked for, up to its requirement
    source: BPA Operating Reserves E.4.b and E.4.c
    visible: owner
    formula: >
      min(carried_requirement,
          deployment_requirement * allocation_ratio
          + sum(deployment.mw where under_way and deployment.supplier == customer, over deployment))
  factor_total:
    title: The sum of a supplier's participation factors
    source: &factors BPA Operating Reserves D.6.e
    formula: sum(participation_factor, by resource.customer)
  resource_request:
    title: A resource's part of its supplier's dynamic schedule
    source: BPA Operating Reserves E.4.a
    formula: >
      dynamic_schedule at resource.customer * participation_factor / factor_total at resource.customer
      where participation_factor > 0
  setpoint:
    title: The basepoint, with more generation or less load
    source: BPA Operating Reserves E.4.a and E.6.c
    formula: basepoint + if(resource.kind == "load", -resource_request, resource_request)
  recovery_error:
    title: How far a resource is beyond its setpoint. Below zero, it falls short.
    source: BPA Operating Reserves E.6.a to E.6.c
    formula: round(if(resource.kind == "load", setpoint - actual_output, actual_output - setpoint), to 0.1 MW)
  system_recovery_error:
    title: The recovery error of a supplier that names no resource, and so responds as a system
    source: BPA Operating Reserves E.7
    formula: round(system_error, to 0.1 MW)
  supplier_error:
    title: A supplier's whole recovery error
    source: *error
    formula: >
      if(factor_total > 0, sum(recovery_error where participation_factor > 0, by resource.customer), system_recovery_error)

  error_before:
    title: A resource's recovery error just before a signal
    source: *factor
    formula: as_of(recovery_error, start_of(10s, deployment.time) - 1 s)
  greatest_error:
    title: Its greatest recovery error within the recovery time
    source: *factor
    formula: max(recovery_error, from deployment.time + 1 s until deployment.time + recovery_time)
  compliance_factor:
    title: A resource's compliance factor
    description: The paper misplaces a bracket. It is the whole difference that is divided by the loss.
    source: *factor
    unit: "%"
    visible: owner
    formula: (deployment.mw - max(0, error_before - greatest_error)) / deployment.mw
  greatest_supplier_error:
    title: A supplier's greatest recovery error within the recovery time
    source: *error
    visible: owner
    formula: max(supplier_error, from deployment.time + 1 s until deployment.time + recovery_time)
  supplier_compliance:
    title: The lowest compliance factor of a supplier's resources, or that of its system
    source: *factor
    unit: "%"
    visible: owner
    formula: >
      if(factor_total > 0,
         min(compliance_factor where participation_factor > 0, by [deployment, resource.customer]),
         (deployment.mw
          - max(0, as_of(system_recovery_error, start_of(10s, deployment.time) - 1 s) - greatest_supplier_error))
         / deployment.mw)
  is_recovering:
    title: Whether a supplier is still within the recovery time of some signal
    source: *error
    visible: owner
    formula: any(under_way and calls_on and start_of(10s) < deployment.time + recovery_time, over deployment)
  lowest_later_error:
    title: A supplier's lowest recovery error from then until it is released, or zero if that is lower
    source: BPA Operating Reserves C.28 and E.6
    visible: owner
    formula: >
      -max(max(0, -supplier_error where under_way and not is_recovering),
           from deployment.time until max(released, deployment.time + recovery_time))
  is_overtaken:
    title: Whether another signal comes within this one's recovery time, and so is judged for both
    source: Common practice. The paper is silent.
    visible: owner
    formula: >
      any(any(occurs(deployment, per 10s) and calls_on, over deployment),
          from end_of(10s, deployment.time) until deployment.time + recovery_time)
  is_judged:
    title: Whether a supplier's response to a signal is judged in the hour
    source: *error
    visible: owner
    formula: >
      occurs(deployment, per hour) and calls_on and can_supply and carried_requirement > 0
      and released >= deployment.time + recovery_time and not is_overtaken
  failed_response:
    title: Whether it failed to reach what was asked in time, or to keep it up
    source: &strikes BPA Operating Reserves C.13, C.30 and E.6
    visible: owner
    formula: >
      is_judged
      and (supplier_compliance < least_compliance or greatest_supplier_error < 0 or lowest_later_error < -sustain_tolerance)

  short_of_capacity:
    title: Whether a supplier held less than its requirement
    source: BPA Operating Reserves C.13
    formula: exists(reserve_capacity) and can_supply and reserve_capacity < carried_requirement
  short_of_transmission:
    title: Whether it had too little firm transmission to deliver its requirement
    source: BPA Operating Reserves C.33
    formula: exists(firm_transmission) and can_supply and firm_transmission < carried_requirement

assertions:
  deployment_is_whole:
    title: A deployment has MW above zero, and ends after it starts and within two hours
    source: *signal
    holds: deployment.mw > 0 and deployment.time < released and released <= deployment.time + 2 h
  test_names_its_supplier:
    title: A test names the supplier under test, and no other deployment does
    source: BPA Operating Reserves C.29
    holds: (deployment.kind == "test") == exists(deployment.supplier)
  factor_is_not_negative:
    title: No participation factor is below zero
    source: *factors
    holds: participation_factor >= 0

reports:
  dynamic_schedules:
    title: What each supplier is asked for
    source: *signal
    by: [customer]
    every: 10s
    where: any(under_way) and dynamic_schedule > 0
    columns: {area: deployment_requirement, ratio: allocation_ratio, dynamic_schedule: dynamic_schedule}
  setpoints:
    title: Each resource's setpoint during a deployment, and its recovery error
    source: *signal
    by: [resource]
    every: 10s
    where: participation_factor > 0 and any(under_way) and resource_request > 0
    columns: {basepoint: basepoint, setpoint: setpoint, actual: actual_output, recovery_error: recovery_error}
    optional: [actual, recovery_error]
  compliance_factors:
    title: Each resource's compliance factor
    source: *factor
    by: [deployment, resource]
    every: hour
    where: participation_factor > 0 and is_judged at resource.customer
    columns: {error_before: error_before, greatest_error: greatest_error, compliance_factor: compliance_factor}
    optional: [error_before, greatest_error, compliance_factor]
  performance:
    title: Each supplier's response to each signal. A blank lacks telemetry.
    source: *strikes
    by: [deployment, customer]
    every: hour
    where: is_judged
    columns:
      compliance_factor: supplier_compliance
      greatest_error: greatest_supplier_error
      lowest_later_error: lowest_later_error
      failed: failed_response
    optional: [compliance_factor, greatest_error, lowest_later_error, failed]
