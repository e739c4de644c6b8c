# Imbalance, losses, penalties and calls outside the market.
inputs:
  load_meter:
    title: Metered load
    unit: MWh
    by: [resource]
    every: hour
    only_for: resource.kind == "load" and not resource.external
    fed_by: [PutMeter, MeterFile]
    sent_by: owner
    sent_between: [-20000 MWh, 20000 MWh]
  generation_meter:
    title: Net metered output
    unit: MWh
    by: [resource]
    every: hour
    only_for: resource.kind == "generator" and not resource.external
    fed_by: [PutMeter, {kind: MeterFile, sign: reversed}]
    sent_by: owner
    sent_between: [-20000 MWh, 20000 MWh]
  site_meter:
    title: Net metered output of a unit or site that resources share
    unit: MWh
    by: [meter_point]
    every: hour
    only_for: meter_point.kind == "generation"
    fed_by: [PutMeter, {kind: MeterFile, sign: reversed}]
    sent_by: owner
    sent_between: [-20000 MWh, 20000 MWh]
  emergency_energy:
    title: Energy that the operator called for outside the market
    unit: MWh
    by: [resource]
    every: hour
    missing: zero
  emergency_price:
    title: The price that was agreed for energy called for outside the market
    unit: USD/MWh
    by: [resource]
    every: hour

parameters:
  dead_band_share:
    title: The part of its schedule by which a resource may stray
    source: &penalty RTO West 3.6.2, which sets no figure
    value: 1.5%
    placeholder: yes
  dead_band_floor:
    title: The least that it may stray by
    source: *penalty
    value: 2 MW
    placeholder: yes
  under_generation_rate:
    title: The penalty on a larger shortfall, as a share of the real-time price
    source: *penalty
    value: 10%
    placeholder: yes

determinants:
  called_energy:
    title: Energy that was called for from reserves, or outside the market
    source: RTO West 3.7 and 6.9
    formula: sum(reserve_called, over product) + emergency_energy
  expected_energy:
    title: What a resource was scheduled and told to inject
    source: &imbalance RTO West 3.8.4 to 3.8.7
    unit: MWh
    formula: sum(energy(rt_position + rt_instruction), per hour) + called_energy
  metered_injection:
    title: What it did inject
    source: *imbalance
    unit: MWh
    formula: if(resource.external, expected_energy, generation_meter - load_meter)
  imbalance:
    title: What it injected too little, or withdrew too much
    source: *imbalance
    formula: expected_energy - metered_injection where has_real_time
  under_generation:
    title: A generator's shortfall beyond the dead band, other than reserve that it failed to deliver
    source: RTO West 3.6.2
    formula: >
      max(0, imbalance - reserve_failure - max(energy(dead_band_floor), dead_band_share * expected_energy))
      where resource.kind == "generator" and not resource.intermittent and has_real_time

  da_loss_price:
    title: The day-ahead price of losses, which is the mean over all withdrawals
    source: &losses RTO West 3.1 and 3.8.1
    visible: public
    formula: sum(da_load * da_price at resource.node) / sum(da_load)
  rt_loss_price:
    title: The real-time price of losses, which is the mean over all metered withdrawals
    source: *losses
    visible: public
    formula: sum(-metered_injection * rt_hourly_price at resource.node where resource.kind == "load") / sum(-metered_injection where resource.kind == "load")
  leg_load:
    title: What a customer's legs withdraw in the day-ahead market, less that whose losses they provide
    source: *losses
    visible: owner
    formula: sum(-accepted_legs where resource.kind == "load", over resource) - sum(accepted_in_kind, over resource)
  da_owed_losses:
    title: The losses that a customer pays for day-ahead
    source: &choice RTO West 4.2.1
    formula: loss_factor * (sum(da_energy where schedule.losses == "money" and da_energy != 0, by schedule.customer) + leg_load)
  rt_owed_losses:
    title: The losses that a customer pays for on its changes
    source: *choice
    visible: owner
    formula: >
      loss_factor * (sum(hourly_change where schedule.losses == "money" and hourly_change != 0, by schedule.customer)
                     - sum(leg_change where resource.kind == "load", over resource)
                     - sum(in_kind_change, over resource))
  da_loss_gap:
    title: The losses that the day-ahead market provided for, beyond those of the loss factor
    source: &gap RTO West 1 and 3.1
    visible: public
    formula: sum(da_losses) - sum(da_owed_losses) - sum(da_energy * in_kind_factor) - sum(da_leg_losses) where was_cleared
  rt_loss_gap:
    title: Actual losses, beyond all that were scheduled or paid for
    source: *gap
    visible: public
    formula: >
      sum(metered_injection) - sum(sum(energy(rt_position), per hour)) - energy(sum(rt_owed_losses)) where has_real_time

assertions:
  redispatch_is_not_negative:
    title: Increments, decrements and energy that was called for are not below zero
    source: RTO West 3.8.2 and 3.8.3
    holds: min(da_increment, da_decrement, min(min(rt_increment, rt_decrement), per hour)) >= 0 and emergency_energy >= 0
  operator_is_neutral:
    title: Each hour's lines come to zero
    source: RTO West 4.6.3 and 5.8.1
    holds: >
      sum(amount("TUC-DA", "TUC-RT", "CTR-CREDIT", "CTR-CREDIT-RT", "FTO-CREDIT", "REDISPATCH-PAY", "REDISPATCH-CHG",
                 "IMBALANCE", "LOSS-CHG", "LOSS-GAP", "CONG-SURPLUS", "EMERGENCY-PAY", "EMERGENCY-CHG", "UNDER-GEN",
                 "RESERVE-PENALTY", "PENALTY-CREDIT", "REG-PAY", "SPIN-PAY", "SUPP-PAY", "REPL-PAY", "RESERVE-RT-PAY",
                 "RESERVE-BUYBACK", "RESERVE-FORFEIT", "REG-CHG", "SPIN-CHG", "SUPP-CHG", "REPL-CHG")) == 0

billing:
  own_fees:
    title: Charges that the operator keeps. The paper has none.
    source: RTO West 3.8
    value: []
