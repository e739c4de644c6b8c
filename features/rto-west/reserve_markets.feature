Feature: The reserve markets
  The network is that of the day-ahead feature, and is congested: prices are $20 at A and $50 at C.

  Background:
    Given the tariff "rto-west" on 2025-06-03
    And these branches:
      | branch | from_bus | to_bus | reactance | rating |
      | AB     | A        | B      | 0.1       |        |
      | BC     | B        | C      | 0.1       |        |
      | AC     | A        | C      | 0.1       | 100    |
    And in hour ending 14:
      | input               | for            | value  |
      | scheduled_energy    | A_TO_C         | 180 MW |
      | reserve_requirement | WEST, spinning | 20 MW  |
      | reserve_requirement | EAST, spinning | 20 MW  |
    And the list "bids" has:
      | bid    | resource | side      | interval_start | mw  | price |
      | DOWN_A | GEN_A    | decrement | 13:00          | 100 | 20    |
      | UP_C   | GEN_C    | increment | 13:00          | 100 | 50    |
    And the list "offers" has:
      | offer  | resource | product  | interval_start | mw | price |
      | SPIN_A | GEN_A    | spinning | 13:00          | 50 | 4     |
      | SPIN_B | GEN_B    | spinning | 13:00          | 50 | 6     |
      | SPIN_C | GEN_C    | spinning | 13:00          | 50 | 9     |

  Scenario Outline: Each location has its own price, unless there is no congestion (6.5.2)
    Given in hour ending 14:
      | input            | for    | value |
      | scheduled_energy | A_TO_C | <mw>  |
    When the day is dispatched
    And charge type "SPIN-PAY" is settled
    Then the amounts are:
      | customer | amount   |
      | C01      | <west>   |
      | C02      | -$180.00 |

    Examples:
      | mw     | west     |
      | 180 MW | -$80.00  |
      | 100 MW | -$180.00 |

  Scenario: A price is at least that of any lower quality, and regulation has one for the area (5.5 and 6.5.1)
    Given in hour ending 14:
      | input               | for                | value |
      | reserve_requirement | WEST, regulation   | 5 MW  |
      | reserve_requirement | WEST, supplemental | 10 MW |
    And the list "offers" has:
      | offer  | resource | product      | interval_start | mw | price |
      | REG_A  | GEN_A    | regulation   | 13:00          | 10 | 2     |
      | SUPP_B | GEN_B    | supplemental | 13:00          | 50 | 7     |
    When the day is dispatched
    Then the values are:
      | formula          | for                | when              | value |
      | da_reserve_price | WEST, supplemental | in hour ending 14 | 7     |
      | da_reserve_price | WEST, spinning     | in hour ending 14 | 7     |
      | da_reserve_price | WEST, regulation   | in hour ending 14 | 9     |

  # With no reserve, all 20 MW that GEN_C bids at $40 would run, at a price of $50. Its offer of 20 MW displaces 15 of them.
  Scenario: The price includes the energy margin that the supplier gives up (6.5.1)
    Given the list "resources" has:
      | resource | customer | kind      | node | region | capacity |
      | GEN_C    | C02      | generator | C    | EAST   | 25       |
      | PEAKER   | C04      | generator | C    | EAST   | 100      |
    And the list "bids" has:
      | bid  | resource | side      | interval_start | mw  | price |
      | UP_C | GEN_C    | increment | 13:00          | 20  | 40    |
      | PEAK | PEAKER   | increment | 13:00          | 100 | 50    |
    And the list "offers" has:
      | offer  | mw |
      | SPIN_C | 20 |
    When the day is dispatched
    Then the value of "da_reserve_price" for "EAST, spinning" in hour ending 14 is 16.5
    And the value of "da_increment" for "GEN_C" in hour ending 14 is 5 MW

  Scenario: A supplier with transmission to another location competes there, with that cost (6.5.3)
    Given the list "resources" has:
      | resource | reserve_region | delivery_cost |
      | GEN_B    | EAST           | 2             |
    When the day is dispatched
    And charge type "SPIN-PAY" is settled
    Then "C02" is credited $160.00 on "GEN_B"

  Scenario: Self-supply is not bought, and a shortage clears at the penalty price (6.3 and 6.7)
    Given in hour ending 14:
      | input               | for                 | value |
      | self_supply         | C04, WEST, spinning | 15 MW |
      | reserve_requirement | EAST, spinning      | 60 MW |
    When the day is dispatched
    Then the dispatch says "Offers fall 10 MW short of spinning in EAST"
    And the values are:
      | formula          | for             | when              | value |
      | reserve_award    | GEN_A, spinning | in hour ending 14 | 5 MW  |
      | da_reserve_price | EAST, spinning  | in hour ending 14 | 250   |

  Scenario Outline: Replacement reserve is committed where the forecast exceeds the schedules (1.7 and 1.8)
    Given in hour ending 14:
      | input   | for   | value      |
      | <input> | <for> | <forecast> |
    And the list "offers" has:
      | offer  | resource | product     | interval_start | mw | price |
      | REPL_C | GEN_C    | replacement | 13:00          | 50 | 3     |
    When the day is dispatched
    Then the value of "reserve_award" for "GEN_C, replacement" in hour ending 14 is <award>

    Examples:
      | input             | for       | forecast | award |
      | load_forecast     | EAST      | 180 MW   | 0 MW  |
      | load_forecast     | EAST      | 195 MW   | 15 MW |
      | customer_forecast | C03, EAST | 190 MW   | 10 MW |

  Scenario Outline: An offer needs a qualified resource inside the area (6.4.1)
    Given the list "resources" has:
      | resource | customer | kind      | node | region | external |
      | NORTH    | C04      | generator | A    | WEST   | yes      |
    And the list "offers" has:
      | offer | resource   | product   | interval_start | mw | price   |
      | BAD   | <resource> | <product> | 13:00          | 50 | <price> |
    When the day is dispatched
    Then offer "BAD" is rejected with "<reason>"

    Examples:
      | resource | product    | price | reason                   |
      | NORTH    | spinning   | 1     | outside the service area |
      | GEN_B    | regulation | 1     | not qualified            |
      | GEN_B    | spinning   | 251   | above the shortage price |

  # GEN_A keeps 8 MW beyond its 150 MW of energy. GEN_B's unused offer replaces the other 12 at $6.
  Scenario: Reserve that is lost is replaced in real time, and bought back at that price (5.4.3, 6.8.2 and 6.8.3)
    Given in hour ending 14:
      | input              | for   | value  |
      | available_capacity | GEN_A | 158 MW |
    And the list "offers" has:
      | offer  | carry_over |
      | SPIN_B | yes        |
    When the day is dispatched
    And charge types "RESERVE-RT-PAY", "RESERVE-BUYBACK" and "RESERVE-PENALTY" are settled
    Then the amounts are:
      | customer | charge type     | amount  |
      | C02      | RESERVE-RT-PAY  | -$72.00 |
      | C01      | RESERVE-BUYBACK | $72.00  |
      | C01      | RESERVE-PENALTY | $7.20   |
