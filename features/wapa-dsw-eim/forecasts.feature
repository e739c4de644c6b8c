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
    Then the report "late_forecasts" from 10:15 until 11:15 shows:
      | interval_start | minutes_late |
      | 10:30          | 1            |
      | 10:45          | 9            |
      | 11:00          | 15           |
