Feature: Forecasts of variable resources

  Background:
    Given the tariff "wapa-dsw-eim" on 2024-06-03
    And the list "resources" has:
      | resource | customer | kind      | node | participating | variable |
      | WIND_2   | C02      | generator | HUB  | no            | yes      |

  Scenario: A customer chooses who forecasts its variable resource, and no other
    When "C02" opens "forecast-method" with:
      | field    | value           |
      | resource | WIND_2          |
      | method   | market_operator |
      | starts   | 2024-06-03      |
    Then the report "forecast_methods" shows:
      | resource | method          |
      | WIND_2   | market_operator |
    When "C01" opens "forecast-method" with:
      | field    | value      |
      | resource | GEN_1      |
      | method   | own        |
      | starts   | 2024-06-03 |
    Then the event is refused with "non-participating variable resource"

  Scenario: A forecast reaches five hours ahead, in steps of 5 or 15 minutes
    Given the list "forecasts" has:
      | forecast | resource | issued | reaches | step |
      | FIVE     | WIND_2   | 10:00  | 15:00   | 5    |
      | FIFTEEN  | WIND_2   | 10:15  | 15:15   | 15   |
      | SHORT    | WIND_2   | 10:30  | 15:27   | 5    |
      | TEN      | WIND_2   | 10:45  | 15:45   | 10   |
      | HOURLY   | WIND_2   | 11:00  | 16:00   | 60   |
    Then the report "faulty_forecasts" shows:
      | forecast | hours_ahead | step   |
      | SHORT    | 4.95        | 5 min  |
      | TEN      | 5           | 10 min |
      | HOURLY   | 5           | 60 min |

  Scenario: A customer that forecasts itself sends a sound forecast at least every 15 minutes
    Given the list "resources" has:
      | resource | forecast_method |
      | WIND_2   | own             |
    And the list "forecasts" has:
      | forecast | resource | issued | reaches | step |
      | A        | WIND_2   | 10:05  | 16:00   | 5    |
      | B        | WIND_2   | 10:20  | 16:00   | 5    |
      | C        | WIND_2   | 10:36  | 16:00   | 5    |
      | D        | WIND_2   | 10:50  | 12:00   | 5    |
      | E        | WIND_2   | 11:06  | 17:00   | 5    |
    When the clock reaches 12:00
    Then the report "late_forecasts" from 10:15 until 11:15 shows:
      | interval_start | minutes_late |
      | 10:30          | 1            |
      | 10:45          | 9            |
      | 11:00          | 15           |

  Scenario: The compliance report has each gap between forecasts once, and none that lies ahead
    Given the list "resources" has:
      | resource | forecast_method |
      | WIND_2   | own             |
    And for the day:
      | input                    | for    | value |
      | generation_base_schedule | GEN_1  | 10 MW |
      | generation_base_schedule | WIND_2 | 10 MW |
    And the list "forecasts" has:
      | forecast | resource | issued           | reaches | step |
      | A        | WIND_2   | 2024-06-02 23:50 | 06:00   | 5    |
      | B        | WIND_2   | 00:05            | 06:00   | 5    |
      | C        | WIND_2   | 00:50            | 06:00   | 5    |
    When the clock reaches 01:05
    Then the report "compliance" shows:
      | customer | obligation                      | about  | due   | received | minutes_late |
      | C02      | forecast of a variable resource | WIND_2 | 00:20 | 00:50    | 30           |
    When the clock reaches 01:06
    Then the report "compliance" shows:
      | due   | received | minutes_late |
      | 00:20 | 00:50    | 30           |
      | 01:05 | missing  | 1            |
    And the report "late_forecasts" from 01:15 until 24:00 is empty

  Scenario: A forecast's MW cover its five hours with no gap, also across midnight
    Given the list "forecasts" has:
      | forecast | resource | issued | reaches          | step |
      | FULL     | WIND_2   | 22:00  | 2024-06-04 04:00 | 5    |
      | SHORT    | WIND_2   | 22:00  | 2024-06-04 04:00 | 5    |
      | HOLED    | WIND_2   | 10:00  | 16:00            | 15   |
      | BETWEEN  | WIND_2   | 10:02  | 16:00            | 15   |
    And the inputs:
      | input           | for     | when                              | value |
      | forecast_output | FULL    | from 22:00 until 2024-06-04 03:00 | 0 MW  |
      | forecast_output | SHORT   | from 22:00 until 2024-06-04 02:55 | 40 MW |
      | forecast_output | HOLED   | from 10:00 until 12:00            | 40 MW |
      | forecast_output | HOLED   | from 12:15 until 16:00            | 40 MW |
      | forecast_output | BETWEEN | from 10:15 until 15:15            | 40 MW |
    Then the report "faulty_forecasts" shows:
      | forecast | without_output |
      | SHORT    | 5 min          |
      | HOLED    | 15 min         |

  Scenario: A forecast with no MW at all is faulty only if the operator asks for them
    Given the list "forecasts" has:
      | forecast | resource | issued | reaches | step |
      | LOGGED   | WIND_2   | 10:00  | 15:00   | 5    |
    Then the report "faulty_forecasts" is empty
    Given the parameter "forecasts_need_output" is yes
    Then the report "faulty_forecasts" shows:
      | forecast | without_output |
      | LOGGED   | 300 min        |
