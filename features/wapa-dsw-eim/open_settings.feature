Feature: Settings that the business practice leaves open
  Both are placeholders. The report tie_checkout uses the first, and e-Tags close for the fifteen-minute market by the
  second.

  Background:
    Given the tariff "wapa-dsw-eim" on 2024-06-03

  Scenario Outline: The two sides of a tie agree if their flows cancel to within 1 MWh
    Given the list "meter_points" has:
      | meter_point | customer | kind        |
      | TIE         | C01      | interchange |
    And in hour ending 14:
      | input                | for | value    |
      | interchange_meter    | TIE | 100 MWh  |
      | neighbor_interchange | TIE | <theirs> |
    Then the value of "abs(interchange_meter + neighbor_interchange) > tie_tolerance" for "TIE" in hour ending 14 is <apart>

    Examples:
      | theirs   | apart |
      | -101 MWh | no    |
      | -98 MWh  | yes   |

  Scenario: The first fifteen-minute run of an hour takes the tags after the base schedule has closed
    Then the value of "fifteen_minute_run_lead < final_submission_lead" is yes
