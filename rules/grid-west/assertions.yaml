# The operator keeps only the grid management charge.
assertions:
  regulation_is_neutral:
    title: Regulation charges equal regulation payments in each hour
    source: &recovery Grid West Module 3b, Reserve Market 4.11
    holds: sum(amount("REG-PAY", "REG-CHG")) == 0
  spinning_is_neutral:
    title: Spinning reserve charges equal its payments in each hour
    source: *recovery
    holds: sum(amount("SPIN-PAY", "SPIN-CHG")) == 0
  non_spinning_is_neutral:
    title: Non-spinning reserve charges equal its payments in each hour
    source: *recovery
    holds: sum(amount("NSPIN-PAY", "NSPIN-CHG")) == 0
  balancing_is_neutral:
    title: Balancing, deployed energy and reserve sharing net to nothing in each hour
    source: &matrix Grid West Module 3c, Settlement & Invoicing, Appendix A
    holds: >
      sum(amount("RTE-PAY", "RTE-CHG", "RTE-PEN", "REG-ENERGY", "CONT-ENERGY", "SHARING-ENERGY", "SHARING-GAP",
                 "RTE-NEUTRALITY")) == 0
  black_start_is_neutral:
    title: Black start charges equal its payments in each month
    source: *matrix
    holds: sum(amount("BLACK-START-PAY", "BLACK-START-CHG")) == 0
  access_is_neutral:
    title: Transmission owners are paid all of each day's access charges
    source: *matrix
    holds: sum(amount("ACCESS-CHG", "ACCESS-PAY")) == 0

  schedules_start_at_generators:
    title: A schedule's source is a generator
    source: &kinds Grid West Module 3b, Reserve Market, Table 4.4
    when: exists(schedule.source)
    holds: schedule.source.kind == "generator"
  schedules_end_at_loads:
    title: A schedule's sink is a load
    source: *kinds
    when: exists(schedule.sink)
    holds: schedule.sink.kind == "load"

  awards_are_not_negative:
    title: An award of reserve is not negative
    source: Grid West Module 3b, Reserve Market 4.10
    holds: reserve_award >= 0
  factors_are_not_negative:
    title: A participation factor is not negative
    source: Grid West Module 3b, Reserve Deployment 4.2
    holds: participation_factor >= 0
  balancing_offers_are_not_negative:
    title: A balancing offer is not negative, even for less output
    source: Grid West Module 3b, Reserve Deployment 4.2 to 4.4
    holds: balancing_offer >= 0 and decrement_offer >= 0
  limits_are_not_negative:
    title: A deployment limit is not negative
    source: &limits Grid West Module 3b, Reserve Deployment 4.3 and 9.0
    when: exists(deployment_limit)
    holds: deployment_limit >= 0
  ramps_are_not_negative:
    title: A ramp rate is not negative
    source: *limits
    when: exists(resource.ramp_rate)
    holds: resource.ramp_rate >= 0
  help_is_not_negative:
    title: A member's reserve and transfer limit are not negative
    source: Grid West Module 3b, Reserve Sharing 4.0
    holds: not (exists(sharing_reserve) and sharing_reserve < 0) and not (exists(transfer_limit) and transfer_limit < 0)
