Feature: Regulation
  Area control error is shared among the resources that won regulation (Module 3b, Reserve Deployment 4.2). A negative
  error means that the area generates too little. HYDRO_1 belongs to C01 and GAS_1 to C02.

  Background:
    Given the tariff "grid-west" on 2025-06-03
    And in hour ending 14:
      | input           | for                 | value   |
      | reserve_award   | HYDRO_1, regulation | 30 MW   |
      | reserve_award   | GAS_1, regulation   | 10 MW   |
      | imbalance_price | HUB                 | $40/MWh |
    And the inputs:
      | input         | when                   | value  |
      | control_error | from 13:00 until 13:30 | -20 MW |
      | control_error | from 13:30 until 14:00 | 8 MW   |

  Rule: The error is shared by participation factor (4.2)

    Scenario: With no factors given, the shares follow the awards, up and down
      Then the values are:
        | formula                | for     | when                   | value |
        | regulation_instruction | HYDRO_1 | from 13:00 until 13:30 | 15 MW |
        | regulation_instruction | GAS_1   | from 13:00 until 13:30 | 5 MW  |
        | regulation_instruction | HYDRO_1 | from 13:30 until 14:00 | -6 MW |
        | regulation_instruction | GAS_1   | from 13:30 until 14:00 | -2 MW |
      And the report "uncovered" is empty

    # Three quarters of 20 MW is more than GAS_1 sold.
    Scenario: No share goes beyond an award, and the error that is left is reported
      Given in hour ending 14:
        | input                | for     | value |
        | participation_factor | HYDRO_1 | 0.25  |
        | participation_factor | GAS_1   | 0.75  |
      Then the report "regulation" from 13:29 until 13:31 shows:
        | interval_start | resource | control_error | instruction |
        | 13:29          | HYDRO_1  | -20 MW        | 5 MW        |
        | 13:29          | GAS_1    | -20 MW        | 10 MW       |
        | 13:30          | HYDRO_1  | 8 MW          | -2 MW       |
        | 13:30          | GAS_1    | 8 MW          | -6 MW       |
      And the report "uncovered" from 13:29 until 13:31 shows:
        | interval_start | control_error |
        | 13:29          | -5 MW         |

    Scenario: A unit that is lost stops regulating, and the others take its share
      Given the list "deployments" has:
        | deployment | kind   | time  | ends  | mw | resource |
        | TRIP       | outage | 13:10 | 13:20 | 50 | GAS_1    |
      Then the report "regulation" from 13:09 until 13:11 shows:
        | interval_start | resource | instruction |
        | 13:09          | HYDRO_1  | 15 MW       |
        | 13:09          | GAS_1    | 5 MW        |
        | 13:10          | HYDRO_1  | 20 MW       |
        | 13:10          | GAS_1    | 0 MW        |

  Rule: Regulation energy is settled at the imbalance price, and sets no price (4.2)

    # HYDRO_1 gives 7.5 MWh and takes back 3. GAS_1 was to give 1.5 MWh net, and did not move.
    Scenario: Following the signal is no deviation, and ignoring it earns nothing
      Given the list "schedules" has:
        | schedule   | customer | source  | sink   | firm |
        | FROM_HYDRO | C03      | HYDRO_1 | LOAD_1 | yes  |
        | FROM_GAS   | C03      | GAS_1   | LOAD_1 | yes  |
      And in hour ending 14:
        | input              | for        | value     |
        | scheduled_energy   | FROM_HYDRO | 100 MW    |
        | scheduled_energy   | FROM_GAS   | 100 MW    |
        | generation_meter   | HYDRO_1    | 104.5 MWh |
        | generation_meter   | GAS_1      | 100 MWh   |
        | load_meter         | LOAD_1     | 200 MWh   |
        | energy_offer_price | HYDRO_1    | $90/MWh   |
      When charge types "REG-ENERGY", "RTE-CHG" and "RTE-PEN" are settled
      Then the amounts are:
        | customer | charge type | amount   |
        | C01      | REG-ENERGY  | -$180.00 |
        | C02      | REG-ENERGY  | -$60.00  |
        | C02      | RTE-CHG     | $60.00   |

    Scenario: The control system's own record replaces the computed energy for everybody
      Given in hour ending 14:
        | input                      | for     | value  |
        | recorded_regulation_energy | HYDRO_1 | -2 MWh |
      When charge type "REG-ENERGY" is settled
      Then the amounts are:
        | customer | amount |
        | C01      | $80.00 |

    Scenario: A gap in an hour's control error stops the run
      Given unstated inputs are missing
      And the inputs:
        | input         | for               | when                   | value |
        | reserve_award | GAS_1, regulation | in hour ending 15      | 10 MW |
        | control_error |                   | from 14:00 until 14:59 | 0 MW  |
      When charge type "REG-ENERGY" is settled
      Then the run is refused with "control_error is missing at 2025-06-03 14:59"
