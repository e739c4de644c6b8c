Feature: Tags that step inside an hour
  The base schedule is the tag's mean for the hour. Its shape, which is derived from the e-Tag with it, says how far
  each quarter is from that mean. EXPORT_1 was tagged for 40 MW in the first half of the hour and 60 MW in the second.

  Background:
    Given the tariff "wapa-dsw-eim" on 2024-06-03
    And in hour ending 14:
      | input          | for      | value      |
      | fmm_price      | WEST     | 20 USD/MWh |
      | tag_base       | EXPORT_1 | 50 MW      |
      | tag_base_shape | EXPORT_1 | -10 MW     |
      | tag_fmm        | EXPORT_1 | 40 MW      |
    But in 15min intervals 3 to 4 of hour ending 14:
      | input          | for      | value |
      | tag_base_shape | EXPORT_1 | 10 MW |
      | tag_fmm        | EXPORT_1 | 60 MW |

  Scenario: A step that was tagged in time is no imbalance
    When charge type "64600" is settled
    Then "C01" owes nothing in 15min interval 1 of hour ending 14
    And "C01" owes nothing in 15min interval 4 of hour ending 14

  Scenario: A later change is measured against the step, and not against the hour's mean
    Given in 15min interval 4 of hour ending 14:
      | input   | for      | value |
      | tag_fmm | EXPORT_1 | 64 MW |
    When charge type "64600" is settled
    Then "C01" is charged $20.00
