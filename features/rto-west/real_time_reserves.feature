Feature: The real-time reserve market
  The network is that of the day-ahead feature, and is not congested. The east comes to need 20 MW of spinning reserve.
  GEN_C has 25 MW. It offers 20 of them as reserve at $9, and 20 as energy at $40. PEAKER's energy costs $50.

  Background:
    Given the tariff "rto-west" on 2025-06-03
    And these branches:
      | branch | from_bus | to_bus | reactance | rating |
      | AB     | A        | B      | 0.1       |        |
      | BC     | B        | C      | 0.1       |        |
      | AC     | A        | C      | 0.1       | 100    |
    And the list "resources" has:
      | resource | customer | kind      | node | region | capacity |
      | GEN_C    | C02      | generator | C    | EAST   | 25       |
      | PEAKER   | C04      | generator | C    | EAST   | 100      |
    And in hour ending 14:
      | input                  | for            | value  |
      | scheduled_energy       | A_TO_C         | 120 MW |
      | rt_reserve_requirement | EAST, spinning | 20 MW  |
    And the list "bids" has:
      | bid  | resource | side      | interval_start | mw  | price | market    |
      | UP_C | GEN_C    | increment | 13:00          | 20  | 40    | real_time |
      | PEAK | PEAKER   | increment | 13:00          | 100 | 50    | real_time |
    And the list "offers" has:
      | offer  | resource | product  | interval_start | mw | price | market    |
      | SPIN_C | GEN_C    | spinning | 13:00          | 20 | 9     | real_time |

  # At 13:10, 34 MW more flow from A to C, which overloads the line.
  Scenario: Locations have their own prices only in a congested interval, and regulation never (5.5 and 6.5.2)
    Given in hour ending 14:
      | input                  | for              | value |
      | rt_reserve_requirement | WEST, spinning   | 10 MW |
      | rt_reserve_requirement | WEST, regulation | 5 MW  |
    And the list "offers" has:
      | offer  | resource | product    | interval_start | mw | price | market    |
      | SPIN_B | GEN_B    | spinning   | 13:00          | 50 | 4     | real_time |
      | REG_A  | GEN_A    | regulation | 13:00          | 50 | 2     | real_time |
    And the list "bids" has:
      | bid | resource | side      | interval_start | mw  | price | market    |
      | OFF | GEN_A    | decrement | 13:00          | 100 | 20    | real_time |
    And at 13:10:
      | input           | for    | value  |
      | expected_output | GEN_A  | 154 MW |
      | expected_output | LOAD_C | 154 MW |
    When the day is dispatched
    Then the values are:
      | formula          | for              | when     | value |
      | rt_auction_price | spinning, WEST   | at 13:05 | 9     |
      | rt_auction_price | spinning, WEST   | at 13:10 | 4     |
      | rt_auction_price | regulation, WEST | at 13:10 | 9     |

  Scenario: Capacity that a change to a schedule takes is not held as reserve too, and a shortage has its price (6.4.1, 6.7)
    Given the list "schedules" has:
      | schedule | customer | source | sink   |
      | C_TO_C   | C03      | GEN_C  | LOAD_C |
    And in hour ending 14:
      | input          | for    | value |
      | revised_energy | C_TO_C | 11 MW |
    When the day is dispatched
    Then the dispatch says "Offers fall 6 MW short of spinning in EAST at 2025-06-03 13:00 PDT"
    And the value of "real_time_reserve_price" for "EAST, spinning" in hour ending 14 is 250

  # Each load owes 10 MW of the 20. What is bought costs $9 for each MW.
  Scenario Outline: Self-supply may be added, and counts as far as it spares a purchase (6.3 and 6.8.1)
    Given the list "resources" has:
      | resource | customer | kind | node | region |
      | LOAD_E   | C04      | load | C    | EAST   |
    And in hour ending 14:
      | input          | for                 | value   |
      | load_meter     | LOAD_C              | 120 MWh |
      | load_meter     | LOAD_E              | 120 MWh |
      | rt_self_supply | C03, EAST, spinning | <added> |
    When the day is dispatched
    And charge type "SPIN-CHG" is settled
    Then the value of "spared_purchase" for "C03, EAST, spinning" in hour ending 14 is <counted>
    And "C03" is charged <own>
    And "C04" is charged <other>

    Examples:
      | added | counted | own    | other  |
      | 8 MW  | 8 MW    | $18.00 | $90.00 |
      | 30 MW | 20 MW   | $0.00  | $0.00  |

  Scenario: Faulty self-supply is rejected alone, and a settlement points it out
    Given in hour ending 14:
      | input          | for                 | value   |
      | load_meter     | LOAD_C              | 120 MWh |
      | rt_self_supply | C03, EAST, spinning | -1 MW   |
    When the day is dispatched
    And the day is settled
    Then the dispatch says "rt_self_supply of C03, EAST, spinning is rejected at 2025-06-03 13:00 PDT: its MW are below zero"
    And the run warns "This rt_self_supply was rejected"
    And "C03" is charged $180.00 for charge type "SPIN-CHG"

  Scenario: Capacity that a cut to a schedule frees can be sold, and is paid (6.8.2)
    Given the list "schedules" has:
      | schedule | customer | source | sink   |
      | C_TO_C   | C03      | GEN_C  | LOAD_C |
    And in hour ending 14:
      | input              | for    | value |
      | available_capacity | GEN_C  | 24 MW |
      | scheduled_energy   | C_TO_C | 24 MW |
      | revised_energy     | C_TO_C | 4 MW  |
    When the day is dispatched
    And charge types "RESERVE-RT-PAY" and "RESERVE-PENALTY" are settled
    Then the amounts are:
      | customer | charge type    | amount   |
      | C02      | RESERVE-RT-PAY | -$180.00 |

  # GEN_B has 300 MW, so 6 of its 10 MW are lost. GEN_A replaces them at $7.
  Scenario: Day-ahead reserve that a raised schedule uses up is replaced and bought back (5.4.3 and 6.4.1)
    Given in hour ending 14:
      | input          | for             | value  |
      | reserve_award  | GEN_B, spinning | 10 MW  |
      | revised_energy | B_TO_B          | 296 MW |
    And the list "offers" has:
      | offer  | resource | product  | interval_start | mw | price | market    |
      | SPIN_A | GEN_A    | spinning | 13:00          | 50 | 7     | real_time |
      | SPIN_C | GEN_C    | spinning | 13:00          | 20 | 5     | real_time |
    When the day is dispatched
    And charge type "RESERVE-BUYBACK" is settled
    Then the value of "rt_selected" for "GEN_A, spinning" in hour ending 14 is 6 MW
    And "C02" is charged $42.00

  # Of GEN_A's 120 MW, only 10 are above its minimum.
  Scenario Outline: A resource's offers of regulation share its room to move down (5.4.2)
    Given the list "resources" has:
      | resource | minimum |
      | GEN_A    | 110     |
    And the list "offers" has:
      | offer | resource | product    | interval_start | mw | price | market   |
      | REG_1 | GEN_A    | regulation | 13:00          | 8  | 5     | <market> |
      | REG_2 | GEN_A    | regulation | 13:00          | 8  | 6     | <market> |
    And in hour ending 14:
      | input         | for              | value |
      | <requirement> | WEST, regulation | 16 MW |
    When the day is dispatched
    Then the value of "selected_reserve" for "GEN_A, regulation" in hour ending 14 is 10 MW

    Examples:
      | market    | requirement            |
      | day_ahead | reserve_requirement    |
      | real_time | rt_reserve_requirement |

  # No regulation is bought, so its price is that of spinning reserve, the next quality down.
  Scenario: With no day-ahead price, a failure to deliver is penalised at the real-time price of regulation (6.9)
    Given in hour ending 14:
      | input            | for             | value  |
      | reserve_called   | GEN_C, spinning | 10 MWh |
      | generation_meter | GEN_C           | 6 MWh  |
    When the day is dispatched
    And charge type "RESERVE-PENALTY" is settled
    Then "C02" is charged $36.00

  Rule: Each dispatch interval has its own price, with opportunity cost (6.5.1)
    At 13:05 the load takes 30 MW more, so GEN_C's 20 MW would all run, at a price of $50. Its offer displaces 15 of them,
    and 15 x $10 over 20 MW is $7.50.

    Background:
      Given at 13:05:
        | input           | for    | value  |
        | expected_output | LOAD_C | 150 MW |

    # The mean of eleven intervals at $9 and one at $16.50 is $9.625.
    Scenario: The hour settles at the mean price, and what is held is not dispatched
      When the day is dispatched
      And charge type "RESERVE-RT-PAY" is settled
      Then "C02" is credited $192.50
      And the value of "rt_increment" for "GEN_C" at 13:05 is 5 MW
      And the report "real_time_reserve_prices" at 13:05 shows:
        | region | product  | price |
        | EAST   | spinning | 16.5  |

    Scenario: A dearer offer that gives up nothing is chosen for that interval
      Given the list "qualifications" has:
        | qualification | resource | product  |
        | Q9            | PEAKER   | spinning |
      And the list "offers" has:
        | offer  | resource | product  | interval_start | mw | price | market    |
        | SPIN_P | PEAKER   | spinning | 13:00          | 20 | 12    | real_time |
      When the day is dispatched
      Then the values are:
        | formula          | for              | when     | value |
        | rt_reserve_award | GEN_C, spinning  | at 13:00 | 20 MW |
        | rt_auction_price | spinning, EAST   | at 13:00 | 9     |
        | rt_reserve_award | PEAKER, spinning | at 13:05 | 20 MW |
        | rt_auction_price | spinning, EAST   | at 13:05 | 12    |
        | rt_increment     | GEN_C            | at 13:05 | 20 MW |
