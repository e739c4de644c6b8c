Feature: The scheduling windows (1.1 and note 4)

  Background:
    Given the tariff "rto-west" on 2025-06-02
    And the list "schedules" has:
      | schedule | dynamic |
      | A_TO_C   | yes     |
    When "C03" opens "scheduling" with:
      | field         | value      |
      | schedule      | A_TO_C     |
      | operating_day | 2025-06-03 |

  Scenario Outline: Each window takes its own kind of submission, until it closes
    When the clock reaches <time>
    And "C03" sends "<event>" with:
      | field  | value            |
      | starts | 2025-06-03 13:00 |
      | ends   | 2025-06-03 14:00 |
      | mw     | 80 MW            |
    Then <outcome>
    And the value of "exists(<input>)" for "A_TO_C" in hour ending 14 on 2025-06-03 is <entered>

    Examples:
      | time                | event  | input            | outcome                                          | entered |
      | 11:59:59            | submit | scheduled_energy | the case is "day_ahead"                          | yes     |
      | 12:00               | submit | scheduled_energy | the event is refused with "post_day_ahead"       | no      |
      | 12:00               | change | revised_energy   | the case is "post_day_ahead"                     | yes     |
      | 2025-06-03 12:29:59 | change | revised_energy   | the case is "real_time"                          | yes     |
      | 2025-06-03 12:30    | change | revised_energy   | the event is refused with "has not closed"       | no      |
      | 2025-06-03 13:59:59 | track  | dynamic_energy   | the case is "real_time"                          | yes     |
      | 2025-06-03 14:00    | track  | dynamic_energy   | the event is refused with "an hour that is over" | no      |
      | 2025-06-04          | track  | dynamic_energy   | the event is refused with "the state closed"     | no      |
