determinants:
  imbalance:
    title: Energy taken beyond the schedule, or not delivered
    source: &schedules Schedules 4 and 9
    unit: MWh
    formula: if(resource.kind == "load", 1, -1) * (metered - energy(scheduled))
  direction:
    title: 1 if the resource is short, and otherwise -1
    source: *schedules
    formula: if(imbalance > 0, 1, -1)
  band_1_end:
    title: Where band 1 ends
    source: *schedules
    formula: energy(max(band_1_share * abs(scheduled), band_1_least))
  band_2_end:
    title: Where band 2 ends
    source: *schedules
    formula: energy(max(band_2_share * abs(scheduled), band_2_least))
  band_1:
    title: Imbalance in band 1
    source: *schedules
    formula: direction * tier(abs(imbalance), to band_1_end)
  band_3:
    title: Imbalance in band 3, from which an intermittent generator is exempt
    source: *schedules
    formula: >
      direction * tier(abs(imbalance), from band_2_end)
      where not (resource.kind == "generator" and resource.intermittent)
  band_2:
    title: Imbalance in band 2, which is all the rest
    source: *schedules
    formula: imbalance - band_1 - band_3
  net_band_1:
    title: A customer's imbalance in band 1, netted over the month
    source: *schedules
    formula: sum(band_1, by resource.customer, per month)
