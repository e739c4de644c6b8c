Feature: Imbalance, penalties and calls outside the market
  C03 schedules 200 MW from GEN_A (C01) to LOAD_C. Real-time prices average $30 at A and $40 at C.

  Background:
    Given the tariff "rto-west" on 2025-06-03
    And the inputs:
      | input            | for    | when                   | value   |
      | scheduled_energy | A_TO_C | in hour ending 14      | 200 MW  |
      | da_price         | A      | in hour ending 14      | $25/MWh |
      | da_price         | C      | in hour ending 14      | $25/MWh |
      | rt_price         | A      | in hour ending 14      | $30/MWh |
      | rt_price         | C      | from 13:00 until 13:30 | $20/MWh |
      | rt_price         | C      | from 13:30 until 14:00 | $60/MWh |
      | generation_meter | GEN_A  | in hour ending 14      | 200 MWh |
      | load_meter       | LOAD_C | in hour ending 14      | 200 MWh |

  Scenario Outline: Each resource settles its deviation at its node's hourly price (3.8.4 to 3.8.7)
    Given in hour ending 14:
      | input            | for    | value       |
      | generation_meter | GEN_A  | <generated> |
      | load_meter       | LOAD_C | <consumed>  |
    When charge type "IMBALANCE" is settled
    Then the amounts are:
      | customer | amount      |
      | C01      | <generator> |
      | C03      | <load>      |

    Examples:
      | generated | consumed | generator | load    |
      | 198 MWh   | 198 MWh  | $60.00    | -$80.00 |
      | 203 MWh   | 203 MWh  | -$90.00   | $120.00 |

  Scenario Outline: A shortfall beyond the dead band is penalised, and the penalty goes to load (3.6.2)
    Given in hour ending 14:
      | input            | for   | value       |
      | generation_meter | GEN_A | <generated> |
    And the list "resources" has:
      | resource | intermittent   |
      | GEN_A    | <intermittent> |
    When charge types "UNDER-GEN" and "PENALTY-CREDIT" are settled
    Then "C01" is charged <penalty>
    And "C03" is credited <penalty>

    Examples:
      | generated | intermittent | penalty |
      | 197 MWh   | no           | $0.00   |
      | 196 MWh   | no           | $3.00   |
      | 150 MWh   | yes          | $0.00   |

  # 4 MWh are lost and none were scheduled. GEN_A is paid $120 for them, and load bears them at its own price.
  Scenario: Load bears actual losses beyond those that were provided for (3.1)
    Given in hour ending 14:
      | input            | for   | value   |
      | generation_meter | GEN_A | 204 MWh |
    When the day is settled
    Then the amounts are:
      | customer | charge type  | amount   |
      | C01      | IMBALANCE    | -$120.00 |
      | C03      | LOSS-GAP     | $160.00  |
      | RRP      | CONG-SURPLUS | -$40.00  |

  Scenario: A customer that tracks its own load pays congestion on the change, and no imbalance (1.2.3)
    Given the list "schedules" has:
      | schedule | dynamic |
      | A_TO_C   | yes     |
    And the inputs:
      | input            | for    | when                   | value   |
      | dynamic_energy   | A_TO_C | from 13:00 until 13:15 | 240 MW  |
      | generation_meter | GEN_A  | in hour ending 14      | 210 MWh |
      | load_meter       | LOAD_C | in hour ending 14      | 210 MWh |
    When the day is settled
    Then the amounts are:
      | customer | charge type  | amount   |
      | C03      | TUC-RT       | $100.00  |
      | RRP      | CONG-SURPLUS | -$100.00 |

  Scenario: A call outside the market is paid its agreed price, and load bears the excess (3.7)
    Given in hour ending 14:
      | input            | for    | value    |
      | emergency_energy | GEN_C  | 10 MWh   |
      | emergency_price  | GEN_C  | $300/MWh |
      | generation_meter | GEN_C  | 10 MWh   |
      | load_meter       | LOAD_C | 210 MWh  |
    When the day is settled
    Then the amounts are:
      | customer | charge type    | amount     |
      | C02      | REDISPATCH-PAY | -$400.00   |
      | C02      | EMERGENCY-PAY  | -$2,600.00 |
      | C03      | IMBALANCE      | $400.00    |
      | C03      | EMERGENCY-CHG  | $2,600.00  |
