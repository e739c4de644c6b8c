Feature: Deadlines for base schedules
  GEN_1 has a base schedule of 100 MW from 13:00 until 16:00 on 3 June.

  Background:
    Given the tariff "wapa-dsw-eim" on 2024-05-25
    And in hours ending 14 to 16 on 2024-06-03:
      | input                    | for   | value  |
      | generation_base_schedule | GEN_1 | 100 MW |

  Scenario Outline: Each stage has its deadline, and only the last closes the hour
    When the clock reaches <time>
    And "C01" opens "base-schedule" with:
      | field    | value            |
      | resource | GEN_1            |
      | stage    | <stage>          |
      | starts   | 2024-06-03 13:00 |
      | mw       | 105 MW           |
    Then the case is "<state>"
    And the value of "generation_base_schedule" for "GEN_1" in hour ending 14 on 2024-06-03 is <base>

    Examples:
      | stage    | time                | state    | base   |
      | initial  | 2024-05-27 23:59:59 | accepted | 105 MW |
      | initial  | 2024-05-28          | late     | 105 MW |
      | update   | 2024-06-02 10:00:00 | accepted | 105 MW |
      | update   | 2024-06-02 10:00:01 | late     | 105 MW |
      | proposed | 2024-06-03 11:43:00 | accepted | 105 MW |
      | proposed | 2024-06-03 11:43:01 | late     | 105 MW |
      | final    | 2024-06-03 12:03:00 | accepted | 105 MW |
      | final    | 2024-06-03 12:03:01 | too_late | 100 MW |

  Scenario Outline: 10:00 the day before is on the local clock, also when the clocks change that day
    When the clock reaches <time>
    And "C01" opens "base-schedule" with:
      | field    | value            |
      | resource | LOAD_1           |
      | stage    | update           |
      | starts   | 2024-11-04 13:00 |
      | mw       | 80 MW            |
    Then the case is "<state>"
    And the value of "submitted_load_base_schedule" for "LOAD_1" in hour ending 14 on 2024-11-04 is 80 MW

    Examples:
      | time                | state    |
      | 2024-11-03 10:00:00 | accepted |
      | 2024-11-03 10:00:01 | late     |

  # The hour from 13:00 closed at 12:03, and the next at 13:03. GEN_1 is credited for 5 MWh in the first alone.
  Scenario: A late submission moves only the hours that are still open, and shows in the compliance report
    Given the tariff "wapa-dsw-eim" on 2024-06-03
    And in hours ending 1 to 13:
      | input                    | for   | value |
      | generation_base_schedule | GEN_1 | 0 MW  |
    And in hours ending 14 to 16:
      | input            | for   | value   |
      | generation_meter | GEN_1 | 105 MWh |
      | rtd_price        | HUB   | $24/MWh |
    When the clock reaches 12:30
    And "C01" opens "base-schedule" with:
      | field    | value  |
      | resource | GEN_1  |
      | starts   | 13:00  |
      | ends     | 16:00  |
      | mw       | 105 MW |
    And charge type "64750" is settled
    Then "C01" is credited $120.00
    And "C01" was told "until 2024-06-03 14:00 PDT had closed"
    And the report "compliance" shows:
      | customer | obligation          | about | minutes_late |
      | C01      | final base schedule | GEN_1 | 27           |

  Scenario Outline: A customer with nothing in the area has only the last two deadlines
    When the clock reaches <time>
    And "<customer>" opens "interchange-schedule" with:
      | field  | value            |
      | tag    | <tag>            |
      | stage  | <stage>          |
      | starts | 2024-06-03 13:00 |
      | mw     | 50 MW            |
    Then the case is "<state>"
    And the value of "tag_base" for "<tag>" in hour ending 14 on 2024-06-03 is <base>

    Examples:
      | customer | tag      | stage   | time                | state    | base  |
      | C01      | EXPORT_1 | initial | 2024-06-02 18:00    | late     | 50 MW |
      | C03      | WHEEL_3  | initial | 2024-06-02 18:00    | accepted | 50 MW |
      | C03      | WHEEL_3  | final   | 2024-06-03 12:03:00 | accepted | 50 MW |
      | C03      | WHEEL_3  | final   | 2024-06-03 12:03:01 | too_late | 0 MW  |

  Scenario: Nobody submits for another's resource
    When "C02" opens "base-schedule" with:
      | field    | value            |
      | resource | GEN_1            |
      | starts   | 2024-06-03 13:00 |
      | mw       | 0 MW             |
    Then the event is refused with "The resource is the customer's"

  Scenario Outline: A load's base schedule is not below zero, though a generator's may be
    When "C01" opens "base-schedule" with:
      | field    | value            |
      | resource | <resource>       |
      | starts   | 2024-06-03 13:00 |
      | mw       | <mw>             |
    Then <outcome>

    Examples:
      | resource | mw      | outcome                                    |
      | LOAD_1   | 0 MW    | the case is "accepted"                     |
      | LOAD_1   | -0.1 MW | the event is refused with "not below zero" |
      | GEN_1    | -2 MW   | the case is "accepted"                     |
