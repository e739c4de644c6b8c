# Balanced schedules, their changes and their losses. An injection is above zero, and a withdrawal below.
inputs:
  scheduled_energy:
    title: The day-ahead schedule, as it was submitted
    unit: MW
    by: [schedule]
    every: hour
    fed_by: PutSchedule
    sent_by: owner
    sent_between: [0 MW, 20000 MW]
    sent_for: schedule.source.customer == schedule.customer and schedule.sink.customer == schedule.customer
  revised_energy:
    title: The schedule as it was changed after the day-ahead market. With no row it is unchanged.
    unit: MW
    by: [schedule]
    every: hour
    sent_by: owner
    sent_between: [0 MW, 20000 MW]
    sent_for: schedule.source.customer == schedule.customer and schedule.sink.customer == schedule.customer
  dynamic_energy:
    title: The schedule of a customer that tracks its own load
    unit: MW
    by: [schedule]
    every: 5min
    only_for: schedule.dynamic
  congestion_cap: &cap
    title: The most that a schedule will pay for congestion day-ahead. With no row it pays whatever it costs.
    unit: USD/MWh
    by: [schedule]
    every: hour
    sent_by: owner
    sent_between: [-10000 USD/MWh, 10000 USD/MWh]
    sent_for: schedule.source.customer == schedule.customer and schedule.sink.customer == schedule.customer
  rt_congestion_cap:
    <<: *cap
    title: The most that an increase in a schedule will pay for congestion in real time
  loss_factor:
    title: Losses as a share of each withdrawal
    unit: "%"
    every: hour
    missing: zero
    visible: public
  loss_forecast:
    title: The losses that the operator expects. With no row they are those of the loss factor.
    unit: MW
    every: hour
    visible: public
  customer_forecast:
    title: A scheduling coordinator's forecast of its load
    unit: MW
    by: [customer, region]
    every: hour
    sent_by: owner
    sent_between: [0 MW, 20000 MW]
    sent_until: day_ahead_close
  load_forecast:
    title: The operator's own forecast. With no row it is the coordinators' together.
    unit: MW
    by: [region]
    every: hour
    visible: public

  # The stages write these.
  accepted_forecast:
    title: A coordinator's forecast that passed the checks of the reserve market
    unit: MW
    by: [customer, region]
    every: hour
  trial_energy:
    title: What a schedule with a congestion cap won in a stage's pass before. It is not stored.
    unit: MW
    by: [schedule]
    every: hour
    missing: zero
  trial_change:
    title: What an increase with a congestion cap won in a stage's pass before. It is not stored.
    unit: MW
    by: [schedule]
    every: 5min
    missing: zero
  accepted_energy:
    title: The part of a schedule that the day-ahead market accepted
    unit: MW
    by: [schedule]
    every: hour
    missing: zero
  accepted_change:
    title: The part of a change that was accepted in real time
    unit: MW
    by: [schedule]
    every: 5min
    missing: zero

parameters:
  cancel_in_full:
    title: Whether a congestion cap cancels all of a schedule, and not just the MW that would raise the spread above it
    source: RTO West 4.2.1
    type: yes/no
    value: yes

determinants:
  direction:
    title: 1 for a generator, which injects, and -1 for a load
    source: &points RTO West 1.3
    formula: if(resource.kind == "generator", 1, -1)
  schedule_is_listed:
    title: Whether a schedule's generator and load, and the customers of all three, are on their lists that day
    source: *points
    visible: owner
    formula: exists(schedule.customer.kind) and exists(schedule.source.customer.kind) and exists(schedule.sink.customer.kind)
  runs_forward:
    title: Whether a schedule runs from a generator to a load
    source: *points
    visible: owner
    formula: schedule.source.kind == "generator" and schedule.sink.kind == "load"
  fits_its_right:
    title: Whether a schedule names no right, or a CTR between whose points it runs
    source: &request RTO West 4.2.1
    visible: owner
    formula: >
      not exists(schedule.right)
      or (exists(schedule.right.kind) and schedule.right.kind == "CTR"
          and schedule.right.source_node == schedule.source.node and schedule.right.sink_node == schedule.sink.node)
  can_flow:
    title: Whether a schedule passes the checks that do not depend on its MW, and has both ends in the network
    source: *points
    visible: owner
    formula: >
      schedule_is_listed and runs_forward and fits_its_right
      and is_connected at schedule.source and is_connected at schedule.sink
  schedule_limit:
    title: The lesser capacity of a schedule's generator and load
    source: RTO West 3.4.2.2
    formula: min(capacity_or_unlimited at schedule.source, capacity_or_unlimited at schedule.sink, unlimited)
  in_kind_factor:
    title: The losses that a schedule injects itself, for each MW
    source: *request
    formula: loss_factor where schedule.losses == "in_kind"

  # As submitted, for the day-ahead stages.
  sound_energy:
    title: A day-ahead schedule that passes its checks
    source: *points
    formula: max(0, scheduled_energy) where can_flow and exists(scheduled_energy) and scheduled_energy <= schedule_limit
  cancelled_energy:
    title: The part of that which its congestion cap cancels, as far as the stage's passes have found
    source: *request
    formula: sound_energy - trial_energy where exists(congestion_cap)
  submitted_output:
    title: What a generator is scheduled to inject, or a load to withdraw
    source: *points
    formula: >
      sum(sound_energy * (1 + in_kind_factor), by schedule.source) + sum(sound_energy, by schedule.sink)
      + submitted_legs + submitted_leg_losses
  firm_output:
    title: The part of that which no congestion cap can cancel
    source: *request
    formula: >
      submitted_output
      - sum(sound_energy * (1 + in_kind_factor) where exists(congestion_cap), by schedule.source)
      - sum(sound_energy where exists(congestion_cap), by schedule.sink)
  submitted_load:
    title: The scheduled withdrawal of a load or an export
    source: *points
    formula: submitted_output where resource.kind == "load"
  flowing_load:
    title: The part of that which no congestion cap cancels
    source: *request
    formula: submitted_load - sum(cancelled_energy, by schedule.sink)
  expected_losses:
    title: The area's losses
    source: &losses RTO West 1 and 3.1
    visible: public
    formula: if(exists(loss_forecast), loss_forecast, loss_factor * sum(flowing_load))
  has_forecast:
    title: Whether a coordinator gave a forecast, and the reserve market did not reject it
    source: &forecast RTO West 1.7
    formula: if(exists(reserves_cleared), exists(accepted_forecast), exists(customer_forecast))
  advisory_forecast:
    title: The load forecast that is posted
    source: *forecast
    visible: public
    formula: >
      if(exists(load_forecast), load_forecast,
         sum(if(has_forecast, if(exists(reserves_cleared), accepted_forecast, customer_forecast),
                sum(submitted_load where not resource.external, by [resource.customer, resource.region])), over customer))

  # As accepted. Where gridsettle cleared no market, the schedules stand as they were imported.
  was_cleared:
    title: Whether the day-ahead market was cleared here
    source: &posting RTO West 1.10
    formula: exists(da_energy_price)
  da_energy:
    title: The final day-ahead schedule
    source: *posting
    formula: if(was_cleared, accepted_energy, scheduled_energy)
  da_scheduled:
    title: A resource's injection under the final day-ahead schedules
    source: *posting
    visible: owner
    formula: >
      sum(da_energy * (1 + in_kind_factor) where da_energy != 0, by schedule.source)
      - sum(da_energy where da_energy != 0, by schedule.sink) + sum(accepted_legs + da_leg_losses, over customer)
  da_load:
    title: The withdrawal of a load or an export under them
    source: *posting
    formula: -da_scheduled where resource.kind == "load"
  da_position:
    title: A resource's day-ahead injection, after redispatch
    source: &settlement RTO West 3.8
    formula: da_scheduled + da_increment - da_decrement
  requested_change:
    title: The change to a schedule that was asked for after the day-ahead market
    source: RTO West 1.2.3, 1.3.1 and 4.2.1
    formula: >
      if(exists(dynamic_energy), dynamic_energy - da_energy, revised_energy - da_energy where exists(revised_energy))
  schedule_change:
    title: The change that stands. On a day that is cleared here, a faulty one never does.
    source: *request
    formula: if(exists(ex_ante_energy_price), accepted_change, requested_change where not change_is_left_out)
  rt_position:
    title: A resource's injection under all its schedules, before real-time redispatch
    source: *settlement
    visible: owner
    formula: >
      da_position + sum(schedule_change * (1 + in_kind_factor) where schedule_change != 0, by schedule.source)
      - sum(schedule_change where schedule_change != 0, by schedule.sink) + sum(leg_change + rt_leg_losses, over customer)

assertions:
  schedules_are_sound:
    title: A schedule runs from a generator to a load, and is not below zero. A right that it names is a CTR between its points.
    source: *request
    when: da_energy != 0 or any(schedule_change != 0, per hour)
    holds: runs_forward and fits_its_right and da_energy >= 0 and all(da_energy + schedule_change >= 0, per hour)
  changes_are_sound:
    title: A change that no real-time dispatch saw passes its checks
    source: *request
    when: has_network
    holds: not any(change_is_left_out, per hour)
    warns: >
      Its change is rejected, and is not settled. It must run from a listed generator to a listed load, both in the network,
      fit any right that it names, and stay between zero and their capacity.

reports:
  schedules:
    title: Final schedules
    source: *posting
    by: [schedule]
    every: hour
    where: exists(scheduled_energy) or exists(revised_energy)
    columns:
      submitted: scheduled_energy
      day_ahead: da_energy
      real_time: da_energy + mean(schedule_change, per hour)
    optional: [submitted]
