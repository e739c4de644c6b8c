# Reserves: what is held, who owes it, and what follows when it is not provided.
lists:
  reserve_contracts:
    title: Bilateral contracts for reserve
    description: The seller reports the capacity as its own self_supply, and the contract moves the credit to the buyer.
    id: contract
    attributes:
      customer: {refers_to: customer, title: The buyer}
      seller: {refers_to: customer}
      region: {refers_to: region}
      product: {refers_to: product}

inputs:
  reserve_requirement: &by_location
    title: The reserve that a region needs. For replacement reserve, it stands in for the forecast gap.
    unit: MW
    by: [region, product]
    every: hour
    visible: public
  rt_reserve_requirement:
    <<: *by_location
    title: The reserve that a region needs in real time, if that has changed
  self_supply: &self_supply
    title: Capacity that a customer has placed under the operator's control
    unit: MW
    by: [customer, region, product]
    every: hour
    missing: zero
    sent_by: owner
    sent_between: [0 MW, 20000 MW]
  rt_self_supply:
    <<: *self_supply
    title: More capacity that a customer places under the operator's control after the day-ahead market
  contracted_reserve:
    title: The MW of a bilateral contract
    unit: MW
    by: [contract]
    every: hour
    missing: zero
  reserve_called:
    title: Energy that was called for from a reserve
    unit: MWh
    by: [resource, product]
    every: hour
    missing: zero
    only_for: product != "regulation"
  regulation_score:
    title: How well a resource followed its regulation signal. With no row it is not scored.
    unit: "%"
    by: [resource]
    every: hour

  # The auctions write these. Awards can be imported too.
  reserve_award: &award
    title: Reserve that was selected day-ahead
    unit: MW
    by: [resource, product]
    every: hour
    missing: zero
  rt_reserve_award:
    <<: *award
    title: Further reserve that was selected in real time
    every: 5min
  reserves_cleared:
    title: 1 for each hour whose day-ahead auction was held here
    every: hour
    visible: public
  accepted_self_supply: &accepted
    title: The self-supply that came in time for the day-ahead auction, and passed its checks
    unit: MW
    by: [customer, region, product]
    every: hour
    missing: zero
  rt_reserves_cleared:
    title: 1 for each interval whose real-time auction was held here
    every: 5min
    visible: public
  accepted_rt_self_supply:
    <<: *accepted
    title: The added self-supply that came in time for the real-time auction, and passed its checks
    every: 5min

parameters:
  quality:
    title: The order of the products. A price is at least that of a lower one, and a lower one is cut first.
    source: RTO West 5.5, 6.5.1, 6.9 and 7.5.1
    type: number
    by: [product]
    values: {regulation: 4, spinning: 3, supplemental: 2, replacement: 1}
  withdrawal_penalty_rate:
    title: The penalty on reserve that is bought back, as a share of its price
    source: RTO West 6.6.2 and 6.8.3, which set no figure
    value: 10%
    placeholder: yes
  failure_penalty_rate:
    title: The penalty on energy that was called for and not delivered, as a share of the regulation price
    source: RTO West 6.9, which sets no figure
    value: 100%
    placeholder: yes

determinants:
  serving_region:
    title: The region whose reserve a resource supplies
    source: RTO West 6.5.3 and 7.5.3
    formula: if(exists(resource.reserve_region), resource.reserve_region, resource.region)

  # Failure to provide
  reserve_room:
    title: What a resource's capacity leaves for reserves, once its schedules and their changes are served
    source: &failure RTO West 5.4.3 and 6.9
    formula: max(0, capacity_now - max(0, mean(position_now, per hour)))
  rt_selected:
    title: The hour's mean of the reserve that was selected from it in real time
    source: RTO West 3.5.1.4
    formula: mean(rt_reserve_award, per hour)
  selected_reserve:
    title: The reserve that was selected from it, day-ahead and in real time
    source: *failure
    formula: reserve_award + rt_selected
  lost_reserve:
    title: The part that a trip, a de-rate or a raised schedule leaves no room for, with the lowest quality cut first
    source: *failure
    visible: owner
    formula: >
      waterfall(max(0, sum(selected_reserve, over product) - reserve_room), into selected_reserve, order quality, by resource)
      where selected_reserve > 0 and (exists(available_capacity) or any(position_now > max(0, da_position), per hour))
  reserve_cut:
    title: The day-ahead reserve that is lost. Of one product, what was selected in real time goes first.
    source: *failure
    formula: max(0, lost_reserve - rt_selected)
  rt_reserve_held:
    title: What it still holds of the reserve that was selected in real time
    source: *failure
    formula: max(0, rt_selected - lost_reserve)
  held_reserve:
    title: The reserve that it holds in real time
    source: *failure
    formula: selected_reserve - lost_reserve
  set_aside:
    title: The reserve that one interval's dispatch must leave it
    source: *failure
    formula: reserve_award - reserve_cut + rt_reserve_award
  due_from_reserve:
    title: The energy that was called for from its reserves, within what it still held
    source: &called RTO West 6.9
    formula: min(reserve_called, energy(held_reserve)) where reserve_called > 0
  reserve_failure:
    title: The part of that which it did not deliver
    source: *called
    formula: min(sum(due_from_reserve, over product), max(0, imbalance)) where sum(reserve_called, over product) > 0
  forfeited_share:
    title: The share of its availability payment that it loses
    source: RTO West 5.9 and 6.9
    formula: >
      if(product == "regulation", 1 - regulation_score where exists(regulation_score),
         reserve_failure / sum(due_from_reserve, over product) where due_from_reserve > 0)

  # Obligations
  standing_self_supply:
    title: The self-supply that counts. Where the auction was held here, that is what it accepted.
    source: &meeting RTO West 5.3, 6.3 and 7.3
    formula: if(exists(reserves_cleared), accepted_self_supply, self_supply)
  rt_gap:
    title: By how much a real-time requirement exceeds the day-ahead awards and self-supply
    source: RTO West 2.1
    formula: >
      rt_reserve_requirement - sum(standing_self_supply, over customer) - sum(reserve_award, by [serving_region, product])
      where exists(rt_reserve_requirement)
  unbought_need:
    title: What the operator lacked in real time, and did not buy
    source: *meeting
    formula: max(0, rt_gap + sum(reserve_cut - rt_selected, by [serving_region, product]))
  standing_rt_self_supply:
    title: The self-supply that was added after the day-ahead market, as the real-time auction accepted it if one was held
    source: *meeting
    formula: >
      if(any(exists(rt_reserves_cleared), per hour), max(accepted_rt_self_supply, per hour), max(0, rt_self_supply))
  spared_purchase:
    title: The part of that which spared the operator a purchase. Customers share the need pro rata.
    source: *meeting
    visible: owner
    formula: >
      standing_rt_self_supply * min(1, unbought_need / sum(standing_rt_self_supply, over customer))
      where standing_rt_self_supply > 0
  own_supply:
    title: All the self-supply that counts, with what the customer has bought and sold by contract
    source: *meeting
    visible: owner
    formula: >
      standing_self_supply + spared_purchase + sum(contracted_reserve, by [contract.customer, contract.region, contract.product])
      - sum(contracted_reserve, by [contract.seller, contract.region, contract.product])
  customer_load:
    title: A customer's metered load in a region
    source: &shares RTO West 5.8.1, 6.8.1 and 7.8.1
    formula: sum(load_meter, by [resource.customer, resource.region])
  region_load:
    title: A region's metered load
    source: *shares
    visible: public
    formula: sum(load_meter, by resource.region)
  final_requirement:
    title: A region's requirement, with any rise in real time
    source: *shares
    visible: public
    formula: >
      if(exists(rt_reserve_requirement), max(rt_reserve_requirement, reserve_requirement where exists(reserve_requirement)),
         reserve_requirement)
  net_obligation:
    title: A customer's share of a region's requirement, less its own supply
    source: *shares
    formula: max(0, (final_requirement * (customer_load / region_load) where customer_load != 0) - own_supply)
  area_regulation:
    title: The whole area's regulation requirement
    source: RTO West 5.8.1
    visible: public
    formula: >
      if(any(exists(final_requirement at product = "regulation")),
         sum(final_requirement at product = "regulation" where exists(final_requirement at product = "regulation")),
         sum(final_requirement at product = "regulation"))
  regulation_obligation:
    title: A customer's share of that, less its own supply
    source: RTO West 5.8.1
    formula: >
      max(0, area_regulation * (sum(customer_load, over region) / sum(load_meter))
             - sum(own_supply at product = "regulation", over region))
  real_time_purchase:
    title: What a customer's generators fell short of their schedules by, and its loads went beyond theirs
    source: RTO West 8.2.2
    formula: >
      max(0, sum(energy(da_position) - metered_injection + min(0, sum(energy(rt_instruction), per hour))
                 where resource.kind == "generator" and not resource.external and has_real_time, by resource.customer))
      + max(0, sum(energy(da_position) + load_meter where resource.kind == "load" and not resource.external,
                   by resource.customer))
  later_lines:
    title: A resource's real-time payments, buy-backs and forfeits for a product
    source: *shares
    formula: sum(amount("RESERVE-RT-PAY", "RESERVE-BUYBACK", "RESERVE-FORFEIT"), over customer)

methods:
  spinning_obligation:
    title: Net obligation for spinning reserve
    source: RTO West 6.8.1
    weight: net_obligation at product = "spinning"
    fallback: regional_load
  supplemental_obligation:
    title: Net obligation for supplemental reserve
    source: RTO West 7.8.1
    weight: net_obligation at product = "supplemental"
    fallback: regional_load
  regulation_share:
    title: Net obligation for regulation
    source: RTO West 5.8.1
    weight: regulation_obligation
    fallback: load_ratio
  regional_load:
    title: Metered load in the region, for an hour in which everyone supplied itself
    source: Common practice. The paper is silent.
    weight: customer_load
  shortness:
    title: Energy that was in effect bought in real time
    source: RTO West 8.2.2
    weight: real_time_purchase
    fallback: load_ratio

assertions:
  reserves_are_not_negative:
    title: Awards, and energy that was called for, are not below zero
    source: &awards RTO West 5.8.2 and 6.8.2
    holds: min(reserve_award, min(rt_reserve_award, per hour)) >= 0 and reserve_called >= 0
  own_supply_is_not_negative:
    title: Self-supply is not below zero
    source: *meeting
    holds: standing_self_supply >= 0
  self_supply_was_accepted:
    title: Self-supply is as the reserve market accepted it
    source: *meeting
    when: exists(reserves_cleared)
    holds: self_supply == accepted_self_supply
    warns: This self_supply was rejected, or came after the reserve market closed. Only what that market accepted counts.
  rt_self_supply_was_needed:
    title: Self-supply that was added in real time counts in full
    source: *meeting
    when: rt_self_supply != 0
    holds: rt_self_supply == spared_purchase
    warns: This rt_self_supply was rejected, came after its hour closed, or was more than the operator still had to buy.
  contracts_are_not_negative:
    title: A contract's MW are not below zero
    source: *meeting
    holds: contracted_reserve >= 0
  score_is_a_share:
    title: A regulation score is from 0 to 100%
    source: RTO West 5.9
    when: exists(regulation_score)
    holds: regulation_score >= 0 and regulation_score <= 100%

reports:
  reserves:
    title: The reserve that each resource holds
    source: *failure
    by: [resource, product]
    every: hour
    where: selected_reserve > 0
    columns: {day_ahead: reserve_award, cut: lost_reserve, real_time: rt_selected}
