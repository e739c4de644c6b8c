# Area control error, shared among the regulating resources. These are computed instructions: nothing is sent to plant.
inputs:
  control_error:
    title: Area control error, positive when the area generates too much
    description: An hour with any row needs all of its minutes.
    unit: MW
    every: 1min
    visible: public
  participation_factor:
    title: A regulating resource's weight. In an hour with no rows, its award is its weight.
    by: [resource]
    every: hour
    missing: zero
  recorded_regulation_energy:
    title: Regulation energy as the control system recorded it. In an hour with any row, none is computed.
    unit: MWh
    by: [resource]
    every: hour
    missing: zero

determinants:
  regulation_award:
    title: Regulation awarded, which may be used up or down
    source: &regulation Grid West Module 3b, Reserve Deployment 4.2
    formula: reserve_award at product = "regulation"
  regulation_weight:
    title: A regulating resource's participation factor
    source: *regulation
    formula: >
      if(any(exists(participation_factor)), participation_factor, regulation_award / 1 MW) where regulation_award > 0
  running_weight:
    title: A regulating resource's participation factor, unless it is a unit that was lost
    source: *regulation
    visible: owner
    formula: regulation_weight where not is_lost
  regulation_is_running:
    title: Whether control error was recorded in the hour
    source: *regulation
    formula: any(exists(control_error), per hour)
  regulation_instruction:
    title: A resource's share of the control error, within its award
    source: *regulation
    visible: owner
    unit: MW
    formula: >
      round(max(-regulation_award, min(regulation_award, -control_error * running_weight / sum(running_weight))),
            to 0.001 MW)
      where regulation_is_running and regulation_weight > 0 and not is_lost
  regulation_energy:
    title: Energy from regulation
    source: *regulation
    visible: owner
    formula: >
      if(any(exists(recorded_regulation_energy)), recorded_regulation_energy,
         sum(energy(regulation_instruction), per hour) where regulation_is_running and regulation_weight > 0)

reports:
  regulation:
    title: Regulation instructions
    source: *regulation
    by: [resource]
    every: 1min
    where: regulation_is_running and regulation_weight > 0
    columns:
      control_error: control_error
      award: regulation_award
      instruction: regulation_instruction
