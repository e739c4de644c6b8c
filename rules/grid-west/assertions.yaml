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
