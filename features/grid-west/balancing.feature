Feature: Real-time balancing
  The operator meets the area's need from a stack of offers, and each resource settles its deviation at its node's
  price. HYDRO_1 belongs to C01, GAS_1 to C02, LOAD_1 to C03, and LOAD_2 and PEAKER to C04.

  Background:
    Given the tariff "grid-west" on 2025-06-03
    And the list "resources" has:
      | resource | customer | kind      | node | region |
      | PEAKER   | C04      | generator | HUB  | WEST   |
    And in hour ending 14:
      | input              | for     | value   |
      | imbalance_price    | HUB     | $40/MWh |
      | energy_offer_price | HYDRO_1 | $20/MWh |
      | energy_offer_price | GAS_1   | $30/MWh |
      | energy_offer_price | PEAKER  | $40/MWh |

  Rule: Offers are taken in merit order, and paid the imbalance price (Module 3c, Appendix A)

    # HYDRO_1 gives 10 MWh and takes back 1. GAS_1 gives 8 and takes back 5.
    Scenario: More energy comes from the cheapest offer, and less from the one that pays most to back down
      Given in hour ending 14:
        | input           | for     | value   |
        | balancing_offer | HYDRO_1 | 20 MW   |
        | balancing_offer | GAS_1   | 40 MW   |
        | balancing_offer | PEAKER  | 40 MW   |
        | decrement_offer | HYDRO_1 | 20 MW   |
        | decrement_offer | GAS_1   | 10 MW   |
        | decrement_price | HYDRO_1 | $5/MWh  |
        | decrement_price | GAS_1   | $25/MWh |
      And the inputs:
        | input          | when                   | value  |
        | balancing_need | from 13:00 until 13:30 | 36 MW  |
        | balancing_need | from 13:30 until 14:00 | -12 MW |
      Then the report "stack" from 13:25 until 13:35 shows:
        | interval_start | resource | offer_price | instruction |
        | 13:25          | HYDRO_1  | $20/MWh     | 20 MW       |
        | 13:25          | GAS_1    | $30/MWh     | 16 MW       |
        | 13:30          | GAS_1    | $25/MWh     | -10 MW      |
        | 13:30          | HYDRO_1  | $5/MWh      | -2 MW       |
      When charge type "RTE-PAY" is settled
      Then the amounts are:
        | customer | amount   |
        | C01      | -$360.00 |
        | C02      | -$120.00 |

    Scenario: A tie goes to the lower id, and a need beyond all offers is reported
      Given in hour ending 14:
        | input              | for     | value   |
        | balancing_offer    | HYDRO_1 | 20 MW   |
        | balancing_offer    | GAS_1   | 20 MW   |
        | energy_offer_price | GAS_1   | $20/MWh |
      And the inputs:
        | input          | when                   | value |
        | balancing_need | from 13:00 until 13:55 | 25 MW |
        | balancing_need | from 13:55 until 14:00 | 47 MW |
      Then the report "stack" at 13:00 shows:
        | resource | instruction |
        | GAS_1    | 20 MW       |
        | HYDRO_1  | 5 MW        |
      And the report "uncovered" from 13:54 until 13:56 shows:
        | interval_start | balancing |
        | 13:55          | 7 MW      |

    Scenario: An offer that is needed and has no price stops the run
      Given in hour ending 15:
        | input           | for   | value   |
        | balancing_need  |       | 10 MW   |
        | balancing_offer | GAS_1 | 20 MW   |
        | imbalance_price | HUB   | $40/MWh |
      When charge type "RTE-PAY" is settled
      Then the run is refused with "energy_offer_price is missing for resource GAS_1"

  Rule: Contingency reserve beyond the requirement joins the stack (Module 3b, Reserve Deployment 4.4)
    The area needs 25 MW of energy, and must keep 40 MW of reserve, half of it spinning.

    Background:
      Given in hour ending 14:
        | input               | for                | value |
        | reserve_requirement | WEST, spinning     | 20 MW |
        | reserve_requirement | WEST, non_spinning | 20 MW |
        | balancing_need      |                    | 25 MW |
        | balancing_offer     | PEAKER             | 50 MW |

    # 20 MW is spare, but only 5 MW of it is spinning.
    Scenario: The excess is paid as any balancing offer is, and leaves enough reserve spinning
      Given in hour ending 14:
        | input         | for                 | value |
        | reserve_award | HYDRO_1, spinning   | 25 MW |
        | reserve_award | GAS_1, non_spinning | 35 MW |
      Then the report "stack" at 13:00 shows:
        | resource | instruction | from_excess_reserve |
        | HYDRO_1  | 5 MW        | 5 MW                |
        | GAS_1    | 15 MW       | 15 MW               |
        | PEAKER   | 5 MW        | 0 MW                |
      And the report "monitoring" in hour ending 14 shows:
        | spinning_needed | spinning_held | contingency_needed | contingency_left | minutes_short |
        | 20 MW           | 20 MW         | 40 MW              | 40 MW            | 0             |
      When charge types "RTE-PAY" and "CONT-ENERGY" are settled
      Then the amounts are:
        | customer | charge type | amount   |
        | C01      | RTE-PAY     | -$200.00 |
        | C02      | RTE-PAY     | -$600.00 |
        | C04      | RTE-PAY     | -$200.00 |

    # The auction buys 40 MW, and in real time only 25 MW is needed.
    Scenario: An offer flagged contingency-only stays out, though its energy is the cheapest
      Given the list "offers" has:
        | offer   | resource | product  | interval_start | mw | price | contingency_only |
        | FLAGGED | HYDRO_1  | spinning | 13:00          | 20 | 3     | yes              |
        | OPEN    | GAS_1    | spinning | 13:00          | 20 | 4     | no               |
      And in hour ending 14:
        | input                 | for                | value   |
        | real_time_requirement | WEST, spinning     | 12.5 MW |
        | real_time_requirement | WEST, non_spinning | 12.5 MW |
      When the "reserves" auction is cleared
      Then the report "stack" at 13:00 shows:
        | resource | instruction |
        | GAS_1    | 15 MW       |
        | PEAKER   | 10 MW       |

    Scenario: Excess reserve is not used where an ordinary offer is cheaper
      Given in hour ending 14:
        | input              | for               | value   |
        | reserve_award      | HYDRO_1, spinning | 60 MW   |
        | energy_offer_price | HYDRO_1           | $41/MWh |
      Then the report "stack" at 13:00 shows:
        | resource | instruction |
        | PEAKER   | 25 MW       |

    Scenario: The excess keeps within the region's limit, and none is lent during an event
      Given in hour ending 14:
        | input            | for               | value |
        | reserve_award    | HYDRO_1, spinning | 60 MW |
        | deployment_limit | WEST              | 12 MW |
      And the list "deployments" has:
        | deployment | kind   | time  | ends  | mw |
        | TRIP       | outage | 13:30 | 13:45 | 10 |
      Then the report "stack" from 13:25 until 13:35 shows:
        | interval_start | resource | instruction |
        | 13:25          | HYDRO_1  | 12 MW       |
        | 13:25          | PEAKER   | 13 MW       |
        | 13:30          | PEAKER   | 25 MW       |

  Rule: A deviation is settled at the imbalance price, with a penalty beyond the dead band (Module 3c, Appendix A)
    The placeholders are a dead band of 1.5% of the schedule, and at least 2 MW, and a penalty of 10% of the price.

    Background:
      Given the list "schedules" has:
        | schedule   | customer | source  | sink   | firm |
        | FROM_HYDRO | C03      | HYDRO_1 | LOAD_1 | yes  |
        | FROM_GAS   | C04      | GAS_1   | LOAD_2 | yes  |
      And in hour ending 14:
        | input            | for        | value   |
        | scheduled_energy | FROM_HYDRO | 200 MW  |
        | scheduled_energy | FROM_GAS   | 92 MW   |
        | generation_meter | HYDRO_1    | 200 MWh |
        | generation_meter | GAS_1      | 92 MWh  |
        | load_meter       | LOAD_1     | 210 MWh |
        | load_meter       | LOAD_2     | 90 MWh  |

    # LOAD_1 is 10 MWh over, and HYDRO_1 is 6 MWh short of its instruction. Each has a dead band of 3 MWh.
    # LOAD_2 is under by just its 2 MWh. The operator is left with $200, and returns it by metered load.
    Scenario: An hour's payments, charges and penalties net to nothing
      Given in hour ending 14:
        | input             | for     | value   |
        | instructed_energy | HYDRO_1 | 10 MWh  |
        | generation_meter  | HYDRO_1 | 204 MWh |
      When charge types "RTE-PAY", "RTE-CHG", "RTE-PEN" and "RTE-NEUTRALITY" are settled
      Then the amounts are:
        | customer | charge type    | amount   |
        | C01      | RTE-PAY        | -$400.00 |
        | C01      | RTE-CHG        | $240.00  |
        | C01      | RTE-PEN        | $12.00   |
        | C03      | RTE-CHG        | $400.00  |
        | C03      | RTE-PEN        | $28.00   |
        | C04      | RTE-CHG        | -$80.00  |
        | C03      | RTE-NEUTRALITY | -$140.00 |
        | C04      | RTE-NEUTRALITY | -$60.00  |

    # GAS_1 is 5 MWh over, which is 3 MWh beyond its dead band.
    Scenario: Each node has its own price, and a penalty is a charge whatever the sign of the price or the deviation
      Given the list "resources" has:
        | resource | node  |
        | LOAD_1   | COAST |
      And in hour ending 14:
        | input            | for   | value    |
        | imbalance_price  | COAST | -$20/MWh |
        | generation_meter | GAS_1 | 97 MWh   |
      When charge types "RTE-CHG" and "RTE-PEN" are settled
      Then the amounts are:
        | customer | charge type | amount   |
        | C03      | RTE-CHG     | -$200.00 |
        | C03      | RTE-PEN     | $14.00   |
        | C02      | RTE-CHG     | -$200.00 |
        | C02      | RTE-PEN     | $12.00   |
        | C04      | RTE-CHG     | -$80.00  |

    Scenario: An outside resource has no meter here, and is taken to deliver what it is told to
      Given the list "resources" has:
        | resource | outside |
        | PEAKER   | yes     |
      And in hour ending 14:
        | input             | for    | value  |
        | instructed_energy | PEAKER | 10 MWh |
      When charge types "RTE-PAY", "RTE-CHG" and "RTE-PEN" are settled
      Then "C04" is credited $400.00 on "PEAKER"
