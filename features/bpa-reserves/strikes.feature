Feature: Strikes and suspension (C.12 to C.15)
  C02 has four strikes in the fiscal year. It supplies itself (24 MW) and C03 (6 MW).

  Background:
    Given the tariff "bpa-reserves" on 2025-06-03
    And for the day:
      | input               | for     | value  |
      | load_schedule       | LOAD_1  | 600 MW |
      | generation_schedule | GEN_1   | 400 MW |
      | generation_schedule | GEN_2   | 500 MW |
      | generation_schedule | HYDRO_2 | 300 MW |
      | load_schedule       | LOAD_3  | 200 MW |
      | load_schedule       | LOAD_4  | 500 MW |
    And the list "strikes" has:
      | strike | customer | hour             | cause    |
      | S1     | C02      | 2024-11-05 07:00 | capacity |
      | S2     | C02      | 2024-11-05 08:00 | capacity |
      | S3     | C02      | 2025-01-20 17:00 | response |
      | S4     | C02      | 2025-04-02 10:00 | test     |
      | OTHER  | C04      | 2025-04-02 10:00 | test     |

  # From 10:00, 14 hours of 3 MW at $11.40 and at $10.45.
  Scenario Outline: The sixth strike in a fiscal year suspends, and BPA bills the supplier's customers from the next hour
    Given the list "strikes" has:
      | strike | customer | hour   | cause    |
      | S5     | C02      | <hour> | capacity |
    When the clock reaches 09:15
    And "operator" opens "strike" for "C02" with:
      | field     | value    |
      | failed_at | 08:30    |
      | cause     | capacity |
    And the day is settled
    Then "C02" was told "has strike <count> of 6"
    And "C03" is charged <amount>
    And "C03" <told> "C02 is suspended"
    And "C04" was not told "suspended"

    Examples:
      | hour             | count | amount  | told         |
      | 2024-09-30 23:00 | 5     | $0.00   | was not told |
      | 2024-10-01 00:00 | 6     | $917.70 | was told     |

  Scenario Outline: Six imported strikes suspend too, if they are for six hours of one fiscal year that have come
    Given the list "strikes" has:
      | strike | customer | hour             | cause    | withdrawn   |
      | S5     | C02      | 2025-05-01 07:00 | capacity | no          |
      | S6     | C02      | <hour>           | capacity | <withdrawn> |
    When the clock reaches 09:15
    And the day is watched
    And charge types "OR-SPIN" and "OR-SUPP" are settled
    Then "C03" is charged <amount>

    Examples:
      | hour             | withdrawn | amount  |
      | 2024-09-30 23:00 | no        | $0.00   |
      | 2024-10-01 00:00 | no        | $917.70 |
      | 2024-10-01 00:00 | yes       | $0.00   |
      | 2025-05-01 07:59 | no        | $0.00   |
      | 2025-06-03 09:15 | no        | $917.70 |
      | 2025-06-03 09:16 | no        | $0.00   |

  Scenario Outline: Imported strikes suspend nobody once their election period is over
    Given the tariff "bpa-reserves" on 2025-09-30
    And the list "strikes" has:
      | strike | customer | hour             | cause    |
      | S5     | C02      | 2025-05-01 07:00 | capacity |
      | S6     | C02      | 2025-05-01 08:00 | capacity |
    When the clock reaches <time>
    And the day is watched
    Then "C02" <told> "may not supply"

    Examples:
      | time     | told         |
      | 22:59:59 | was told     |
      | 23:00    | was not told |

  Scenario: A suspension that was lifted is not imposed again for the same strikes
    Given the list "strikes" has:
      | strike | customer | hour             | cause    |
      | S5     | C02      | 2025-05-01 07:00 | capacity |
    When the clock reaches 09:15
    And "operator" opens "strike" for "C02" with:
      | field     | value    |
      | failed_at | 08:30    |
      | cause     | capacity |
    And "operator" sends "lift" in "CASE-000002" with:
      | field  | value          |
      | reason | It has mended. |
    And the clock reaches 12:00
    And the day is watched
    Then the value of "count(exists(suspension.ends))" is 1

  Scenario Outline: A suspension lasts to the end of the two-year election period
    When the clock reaches <day>
    And "operator" opens "suspension" for "C02" with:
      | field  | value      |
      | reason | It failed. |
    Then the case has the deadlines:
      | deadline    | due   |
      | period_ends | <end> |
    When the clock reaches 2030-01-01
    Then the case is "ended"

    Examples:
      | day        | end        |
      | 2025-09-30 | 2025-09-30 |
      | 2025-10-01 | 2027-09-30 |
      | 2026-10-01 | 2027-09-30 |

  Scenario: A suspension can be lifted
    When the clock reaches 09:15
    And "operator" opens "suspension" for "C02" with:
      | field  | value      |
      | reason | It failed. |
    And the clock reaches 11:30
    And "operator" sends "lift" with:
      | field  | value               |
      | reason | A strike was wrong. |
    And charge type "OR-SPIN" is settled
    Then "C03" has a quantity of 6 MWh
    And "C03" was told "supplies your reserves again"

  Scenario: An hour has one strike, and only a supplier has any
    When the clock reaches 09:15
    And "operator" opens "strike" for "C02" with:
      | field     | value    |
      | failed_at | 08:30    |
      | cause     | capacity |
    And "operator" opens "strike" for "C02" with:
      | field     | value |
      | failed_at | 08:59 |
      | cause     | test  |
    Then the event is refused with "The hour has no strike yet"
    When "operator" opens "strike" for "C03" with:
      | field     | value    |
      | failed_at | 08:30    |
      | cause     | capacity |
    Then the event is refused with "was a supplier"

  Scenario: A strike that is withdrawn does not count
    When the clock reaches 09:15
    And "operator" opens "strike" for "C02" with:
      | field     | value    |
      | failed_at | 08:30    |
      | cause     | capacity |
    And "operator" sends "withdraw" with:
      | field  | value                  |
      | reason | The link was at fault. |
    And "operator" opens "strike" for "C02" with:
      | field     | value |
      | failed_at | 09:00 |
      | cause     | test  |
    Then "C02" was told "has strike 5 of 6 in the fiscal year, for the hour from 2025-06-03 09:00"

  Scenario: A penalty is passed on to the supplier that caused it (C.31 and C.32)
    When the clock reaches 09:15
    And "operator" opens "strike" for "C02" with:
      | field     | value    |
      | failed_at | 08:30    |
      | cause     | capacity |
    And "operator" sends "pass_on" with:
      | field    | value      |
      | amount   | $12,500.00 |
      | standard | WECC       |
    And charge type "OR-PENALTY" is settled
    Then the amounts are:
      | customer | amount     |
      | C02      | $12,500.00 |

  Scenario: Two penalties in one minute are both billed
    When the clock reaches 09:15
    And "operator" opens "strike" for "C02" with:
      | field     | value    |
      | failed_at | 08:30    |
      | cause     | capacity |
    And "operator" sends "pass_on" with:
      | field    | value   |
      | amount   | $900.00 |
      | standard | WECC    |
    And "operator" sends "pass_on" with:
      | field    | value  |
      | amount   | $60.00 |
      | standard | WECC   |
    And charge type "OR-PENALTY" is settled
    Then "C02" is charged $960.00

  Scenario: A supplier has one suspension at a time, and BPA has none
    When "operator" opens "suspension" for "C02" with:
      | field  | value      |
      | reason | It failed. |
    And "operator" opens "suspension" for "C02" with:
      | field  | value            |
      | reason | It failed again. |
    Then the event is refused with "not suspended already"
    When "operator" opens "suspension" for "BPA" with:
      | field  | value      |
      | reason | It failed. |
    Then the event is refused with "not the default provider"

  Scenario: Staff are told that withdrawing a strike does not lift a suspension
    Given the list "strikes" has:
      | strike | customer | hour             | cause    |
      | S5     | C02      | 2025-05-01 07:00 | capacity |
    When the clock reaches 09:15
    And "operator" opens "strike" for "C02" with:
      | field     | value    |
      | failed_at | 08:30    |
      | cause     | capacity |
    And "operator" sends "withdraw" in "CASE-000001" with:
      | field  | value                  |
      | reason | The link was at fault. |
    Then "operator" was told "C02 has one strike fewer, and is still suspended"

  Scenario: A capability test asks for no more than the 30 MW that the supplier carries (E.4.c)
    When "operator" opens "capability-test" for "C02" with:
      | field | value   |
      | mw    | 30.1 MW |
    Then the event is refused with "no more than the supplier carries (30 MW"
