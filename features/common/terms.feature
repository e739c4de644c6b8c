Feature: The dates of the cycle, and the terms of payment
  These rules are common to the tariffs, so the scenarios bring them into a blank one.

  Background:
    Given a blank tariff on 2024-06-03
    And the tariff includes "protocols/common/timeline.yaml" and "protocols/common/runs.yaml"
    And the tariff includes "protocols/common/billing.yaml"

  # June 19, July 4, September 2 and October 14 are holidays.
  Scenario: Statements and disputes are counted in business days
    Then the timeline has:
      | event                    | date       |
      | meter_data_due           | 2024-06-05 |
      | initial_meter_cut_off    | 2024-06-13 |
      | initial_statement        | 2024-06-17 |
      | initial_disputes_due     | 2024-07-02 |
      | initial_dispute_status   | 2024-07-12 |
      | initial_dispute_response | 2024-08-14 |
      | final_statement          | 2024-08-21 |
      | final_disputes_due       | 2024-09-05 |
      | final_dispute_status     | 2024-09-16 |
      | final_dispute_response   | 2024-10-18 |

  Scenario: A statement is invoiced on Monday, is due in five business days, and is paid out on the next
    Then the timeline has:
      | event               | date       |
      | initial_invoice     | 2024-06-17 |
      | initial_payment_due | 2024-06-25 |
      | initial_payout      | 2024-06-26 |
      | final_invoice       | 2024-08-26 |
      | final_payment_due   | 2024-09-03 |
      | final_payout        | 2024-09-04 |

  # Ten days on $36,500 is $10 for each point of the yearly rate. Add a row with each new quarter's rate.
  Scenario Outline: Late money bears the quarter's rate
    Then $36,500.00 due on <month>-10 and paid on <month>-20 bears <interest> of interest

    Examples:
      | month   | interest |
      | 2025-01 | $80.40   |
      | 2025-04 | $75.50   |
      | 2025-07 | $75.00   |
      | 2025-10 | $75.00   |
      | 2026-01 | $72.00   |
      | 2026-04 | $67.80   |
      | 2026-07 | $67.50   |

  # March's ten days earn $80.40. April's earn $75.50, and $0.17 more on the $80.40.
  Scenario: Interest is compounded as a quarter begins
    Then $36,500.00 due on 2025-03-21 and paid on 2025-04-10 bears $156.07 of interest

  Scenario: An overdue invoice is aged in bands of thirty days
    Then an invoice that is 30 days overdue is aged "1 to 30 days"
    And an invoice that is 31 days overdue is aged "31 to 60 days"
    And an invoice that is 91 days overdue is aged "over 90 days"

  Scenario: Collateral is used before any payee is cut
    Then a short payer's collateral is drawn
