# Changes to schedules as they were asked for, for the real-time dispatch. One that is rejected counts nowhere.
determinants:
  sound_change:
    title: A change to a schedule that passes its checks
    source: &changes RTO West 1.3.1 and 4.2.1
    formula: >
      requested_change
      where can_flow and da_energy + requested_change >= 0 and da_energy + requested_change <= schedule_limit
  change_is_left_out:
    title: Whether a change is faulty, in an interval with no dispatch to reject it, on a day that is cleared here
    source: *changes
    visible: owner
    formula: has_network and not exists(ex_ante_energy_price) and requested_change != 0 and sound_change == 0
  asked_change:
    title: What all sound changes would add to a resource's injection
    source: *changes
    formula: >
      sum(sound_change * (1 + in_kind_factor), by schedule.source) - sum(sound_change, by schedule.sink) + asked_legs + asked_leg_losses
  capped_increase:
    title: An increase that its congestion cap may cancel
    source: *changes
    formula: max(0, sound_change) where exists(rt_congestion_cap)
  cancelled_change:
    title: The part of that which it does cancel, as far as the stage's passes have found
    source: *changes
    formula: capped_increase - trial_change
  asked_position:
    title: A resource's injection under its schedules, with the changes that were asked for
    source: &real_time RTO West 3.4.1 and 3.5.1
    formula: da_position + asked_change
  may_be_cancelled:
    title: The MW of that which congestion caps may cancel
    source: *real_time
    formula: sum(capped_increase * (1 + in_kind_factor), by schedule.source) + sum(capped_increase, by schedule.sink)
  position_now:
    title: A resource's injection under its schedules, with the changes that were accepted or, until then, asked for
    source: *real_time
    formula: if(exists(ex_ante_energy_price), rt_position, asked_position)
  in_doubt:
    title: The MW of that which may yet be cancelled
    source: *real_time
    formula: may_be_cancelled where not exists(ex_ante_energy_price)
  asked_load:
    title: The withdrawal of a load or an export under its final schedules and the changes that flow
    source: *changes
    formula: >
      max(0, da_load - asked_change - sum(cancelled_change, by schedule.sink)) where resource.kind == "load" and is_connected
  rt_expected_losses:
    title: The area's losses on those
    source: RTO West 1 and 3.1
    formula: if(exists(loss_forecast), loss_forecast, loss_factor * sum(asked_load))
