Feature: Settlement of reserves
  The west has 300 MWh of load: a third is C03's and the rest C04's. C03 has another 100 MWh in the east.

  Background:
    Given the tariff "rto-west" on 2025-06-03
    And the list "resources" has:
      | resource | customer | kind | node | region |
      | LOAD_A   | C03      | load | A    | WEST   |
    And in hour ending 14:
      | input               | for                 | value   |
      | load_meter          | LOAD_A              | 100 MWh |
      | load_meter          | LOAD_B              | 200 MWh |
      | load_meter          | LOAD_C              | 100 MWh |
      | reserve_requirement | WEST, regulation    | 12 MW   |
      | reserve_requirement | WEST, spinning      | 30 MW   |
      | reserve_requirement | WEST, supplemental  | 30 MW   |
      | reserve_award       | GEN_A, regulation   | 12 MW   |
      | reserve_award       | GEN_A, spinning     | 20 MW   |
      | reserve_award       | GEN_A, supplemental | 30 MW   |
      | reserve_price       | WEST, regulation    | $10/MWh |
      | reserve_price       | WEST, spinning      | $6/MWh  |
      | reserve_price       | WEST, supplemental  | $2/MWh  |

  Scenario: Each reserve is shared by net obligation, and regulation over the whole area (5.8, 6.8 and 7.8)
    Given in hour ending 14:
      | input       | for                 | value |
      | self_supply | C04, WEST, spinning | 15 MW |
    When the day is settled
    Then the amounts are:
      | customer | charge type | amount   |
      | C01      | REG-PAY     | -$120.00 |
      | C01      | SPIN-PAY    | -$120.00 |
      | C01      | SUPP-PAY    | -$60.00  |
      | C03      | REG-CHG     | $60.00   |
      | C04      | REG-CHG     | $60.00   |
      | C03      | SPIN-CHG    | $80.00   |
      | C04      | SPIN-CHG    | $40.00   |
      | C03      | SUPP-CHG    | $20.00   |
      | C04      | SUPP-CHG    | $40.00   |

  Scenario: A bilateral contract moves the credit for self-supply to its buyer (6.3)
    Given the list "reserve_contracts" has:
      | contract | customer | seller | region | product  |
      | DEAL     | C03      | C02    | WEST   | spinning |
    And in hour ending 14:
      | input              | for                 | value |
      | self_supply        | C02, WEST, spinning | 10 MW |
      | contracted_reserve | DEAL                | 10 MW |
    When charge type "SPIN-CHG" is settled
    Then the amounts are:
      | customer | amount  |
      | C04      | $120.00 |

  Scenario Outline: A loss of capacity cuts the lowest quality first (6.9)
    Given in hour ending 14:
      | input              | for   | value  |
      | available_capacity | GEN_A | <left> |
    Then the report "reserves" shows:
      | product      | cut            |
      | supplemental | <supplemental> |
      | spinning     | <spinning>     |
      | regulation   | <regulation>   |

    Examples:
      | left  | supplemental | spinning | regulation |
      | 62 MW | 0 MW         | 0 MW     | 0 MW       |
      | 40 MW | 22 MW        | 0 MW     | 0 MW       |
      | 25 MW | 30 MW        | 7 MW     | 0 MW       |
      | 5 MW  | 30 MW        | 20 MW    | 7 MW       |

  # Of 10 MW, 4 are left. They earn $7 each, and the other 6 a penalty of 10% of that.
  Scenario: Reserve that was selected in real time is cut too, and is not paid (5.4.3 and 6.8.2)
    Given in hour ending 14:
      | input              | for             | value  |
      | rt_reserve_award   | GEN_B, spinning | 10 MW  |
      | rt_reserve_price   | WEST, spinning  | $7/MWh |
      | available_capacity | GEN_B           | 4 MW   |
    When the day is settled
    Then "C02" is credited $28.00 for charge type "RESERVE-RT-PAY"
    And "C02" is charged $4.20 for charge type "RESERVE-PENALTY"

  Scenario Outline: A regulating unit that trips pays any extra cost, and gains nothing from a lower price (5.6.2)
    Given in hour ending 14:
      | input              | for               | value   |
      | available_capacity | GEN_A             | 0 MW    |
      | rt_reserve_award   | GEN_B, regulation | 12 MW   |
      | rt_reserve_price   | WEST, regulation  | <price> |
    When the day is settled
    Then "C01" is charged <bought back> for charge type "RESERVE-BUYBACK" on "regulation"
    And "C04" is charged <cost> for charge type "REG-CHG"

    Examples:
      | price   | bought back | cost   |
      | $15/MWh | $180.00     | $60.00 |
      | $8/MWh  | $120.00     | $48.00 |

  # 4 of the 10 MWh are not delivered: they are bought at $30, cost the regulation price, and forfeit 40% of $120.
  Scenario: Reserve that is called and not delivered pays for the energy, a penalty, and part of its availability (6.9)
    Given in hour ending 14:
      | input            | for             | value   |
      | reserve_called   | GEN_A, spinning | 10 MWh  |
      | generation_meter | GEN_A           | 6 MWh   |
      | rt_price         | A               | $30/MWh |
      | rt_price         | B               | $30/MWh |
      | rt_price         | C               | $30/MWh |
    When the day is settled
    Then "C01" is credited $300.00 for charge type "REDISPATCH-PAY"
    And "C01" is charged $120.00 for charge type "IMBALANCE"
    And "C01" is charged $40.00 for charge type "RESERVE-PENALTY"
    And "C01" is charged $48.00 for charge type "RESERVE-FORFEIT"
    And "C01" owes nothing for charge type "UNDER-GEN"
    When the clock reaches 15:00
    And the day is watched
    Then "C01" was told "It has 1 of 3 failures"

  Scenario: Regulation is paid by its score (5.9)
    Given in hour ending 14:
      | input            | for   | value |
      | regulation_score | GEN_A | 90%   |
    When charge type "RESERVE-FORFEIT" is settled
    Then "C01" is charged $12.00

  # C03 is 30 MWh over its schedule, and C04 is 10 over.
  Scenario: Replacement reserve is charged to those who were short (8.2.2)
    Given the list "schedules" has:
      | schedule | customer | source | sink   |
      | A_TO_A   | C03      | GEN_A  | LOAD_A |
    And in hour ending 14:
      | input            | for                | value  |
      | scheduled_energy | A_TO_A             | 110 MW |
      | scheduled_energy | A_TO_C             | 60 MW  |
      | scheduled_energy | B_TO_B             | 190 MW |
      | reserve_award    | GEN_C, replacement | 40 MW  |
      | reserve_price    | EAST, replacement  | $3/MWh |
    When charge types "REPL-PAY" and "REPL-CHG" are settled
    Then the amounts are:
      | customer | amount   |
      | C02      | -$120.00 |
      | C03      | $90.00   |
      | C04      | $30.00   |
