Feature: Notices of outages

  Background:
    Given the tariff "wapa-dsw-eim" on 2024-06-03
    And for the day:
      | input                    | for   | value  |
      | generation_base_schedule | GEN_1 | 100 MW |

  Scenario Outline: A planned outage is noticed 45 days ahead if it can be, and 30 at the latest
    When the clock reaches <time>
    And "C01" opens "planned-outage" with:
      | field    | value            |
      | kind     | <kind>           |
      | facility | UNIT 2           |
      | starts   | 2024-07-18 06:00 |
      | ends     | 2024-07-19 18:00 |
    Then the case is "<state>"

    Examples:
      | time                | kind         | state        |
      | 2024-06-03 23:59:59 | generation   | noticed      |
      | 2024-06-04          | generation   | short_notice |
      | 2024-06-18 23:59:59 | transmission | short_notice |
      | 2024-06-19          | transmission | late         |

  Scenario Outline: An unplanned outage is reported within 30 minutes, unless it is a line that was out under 15
    When the clock reaches 10:20
    And "C01" opens "unplanned-outage" with:
      | field    | value   |
      | kind     | <kind>  |
      | facility | NORTH   |
      | began    | 10:00   |
      | ended    | <ended> |
    And the clock reaches <time>
    Then "C01" <told> "was to be reported to webOMS by 2024-06-03 10:30"

    Examples:
      | kind         | ended    | time     | told         |
      | generation   |          | 10:30:00 | was not told |
      | generation   |          | 10:30:01 | was told     |
      | generation   | 10:05    | 10:45    | was told     |
      | transmission | 10:14:59 | 10:45    | was not told |
      | transmission | 10:15    | 10:45    | was told     |

  Scenario Outline: An e-mail follows the call within the hour
    When the clock reaches 10:20
    And "C01" opens "unplanned-outage" with:
      | field       | value      |
      | kind        | generation |
      | facility    | UNIT 2     |
      | began       | 10:00      |
      | reported_at | 10:10      |
    And the clock reaches <time>
    And "C01" sends "follow_up"
    Then the case is "complete"
    And the value of "count(filing.received > filing.due)" is <late>

    Examples:
      | time     | late |
      | 11:20:00 | 0    |
      | 11:20:01 | 1    |

  Scenario: The compliance report shows what is outstanding, and then how late it came
    When the clock reaches 10:20
    And "C01" opens "unplanned-outage" with:
      | field    | value      |
      | kind     | generation |
      | facility | UNIT 2     |
      | began    | 10:00      |
    And the clock reaches 12:00
    Then the report "compliance" shows:
      | obligation                    | received | minutes_late |
      | report of an unplanned outage | missing  | 90           |
      | e-mail after a telephone call | missing  | 40           |
    When "C01" sends "follow_up"
    Then the case is "awaiting_report"
    When "C01" sends "report" with:
      | field       | value |
      | reported_at | 10:42 |
    Then the case is "complete"
    And the report "compliance" shows:
      | customer | obligation                    | about  | due   | minutes_late |
      | C01      | report of an unplanned outage | UNIT 2 | 10:30 | 12           |
      | C01      | e-mail after a telephone call | UNIT 2 | 11:20 | 40           |

  Scenario: A line that turns out to have been back within 15 minutes owed no report
    When the clock reaches 10:05
    And "C01" opens "unplanned-outage" with:
      | field    | value        |
      | kind     | transmission |
      | facility | NORTH        |
      | began    | 10:00        |
    And "C01" sends "follow_up"
    And the clock reaches 11:00
    And "C01" sends "end" with:
      | field | value |
      | ended | 10:12 |
    Then the case is "complete"
    And the report "compliance" is empty

  Scenario: A customer cannot take back the time of a late report, but the operator can correct it
    When the clock reaches 10:50
    And "C01" opens "unplanned-outage" with:
      | field       | value      |
      | kind        | generation |
      | facility    | UNIT 2     |
      | began       | 10:00      |
      | reported_at | 10:45      |
    And "C01" sends "report" with:
      | field       | value |
      | reported_at | 10:10 |
    Then the event is refused with "awaiting_email"
    When "operator" sends "correct" with:
      | field       | value |
      | reported_at | 10:35 |
    Then the report "compliance" shows:
      | obligation                    | minutes_late |
      | report of an unplanned outage | 5            |
