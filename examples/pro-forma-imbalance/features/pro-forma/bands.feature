Feature: Imbalance in three bands

  Background:
    Given the tariff "pro-forma" on 2024-06-30
    And for the month:
      | input            | value   |
      | incremental_cost | $40/MWh |
      | decremental_cost | $30/MWh |

  # On 200 MW the bands end at 3 and 15 MW. On 50 MW they end at 2 and 10 MW.
  # Short, a MWh costs $40, $44 and $50. Long, it earns $30, $27 and $22.50.
  Scenario Outline: Each part of an imbalance is priced in its own band
    Given in hour ending 14:
      | input     | for        | value         |
      | scheduled | <resource> | <schedule> MW |
      | metered   | <resource> | <meter> MWh   |
    When the day is settled
    Then the amounts are:
      | customer   | charge type | amount   |
      | <customer> | BAND-1      | <first>  |
      | <customer> | BAND-2      | <second> |
      | <customer> | BAND-3      | <third>  |

    Examples:
      | resource | customer | schedule | meter | first   | second   | third    |
      | TOWN     | C01      | 200      | 203   | $120.00 | $0.00    | $0.00    |
      | TOWN     | C01      | 200      | 215   | $120.00 | $528.00  | $0.00    |
      | TOWN     | C01      | 200      | 220   | $120.00 | $528.00  | $250.00  |
      | TOWN     | C01      | 200      | 180   | -$90.00 | -$324.00 | -$112.50 |
      | GAS      | C02      | 50       | 30    | $80.00  | $352.00  | $500.00  |
      | GAS      | C02      | 50       | 70    | -$60.00 | -$216.00 | -$225.00 |
      | WIND     | C03      | 50       | 30    | $80.00  | $792.00  | $0.00    |
      | WIND     | C03      | 50       | 70    | -$60.00 | -$486.00 | $0.00    |

  # One of June's 720 hours at $760 lifts the mean cost from $40 to $41.
  Scenario: Band 1 is netted over the month, and priced at the month's mean cost
    Given the inputs:
      | input            | for  | when                            | value    |
      | scheduled        | TOWN | in hour ending 9 on 2024-06-03  | 200 MW   |
      | metered          | TOWN | in hour ending 9 on 2024-06-03  | 203 MWh  |
      | scheduled        | TOWN | in hour ending 18 on 2024-06-20 | 200 MW   |
      | metered          | TOWN | in hour ending 18 on 2024-06-20 | 199 MWh  |
      | incremental_cost |      | in hour ending 19 on 2024-06-20 | $760/MWh |
    When charge type "BAND-1" is settled
    Then "C01" has a quantity of 2 MWh
    And "C01" is charged $82.00
