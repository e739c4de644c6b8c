Feature: Suppliers (C and D)

  Background:
    Given the tariff "bpa-reserves" on 2025-06-03

  Scenario Outline: An applicant needs 150 aMW of deliveries, and data every ten seconds (C.7.a and D.5)
    When "C01" opens "supplier" with:
      | field               | value  |
      | offers              | both   |
      | automated           | yes    |
      | linked              | yes    |
      | staffed             | yes    |
      | exchanges_data      | yes    |
      | complies            | yes    |
      | has_transmission    | yes    |
      | bears_costs         | yes    |
      | expected_deliveries | <mw>   |
      | data_period         | <time> |
    Then the case is "<state>"
    And "<party>" was told "<text>"

    Examples:
      | mw       | time | state              | party    | text                   |
      | 150 MW   | 10 s | awaiting_agreement | operator | an operating agreement |
      | 149.9 MW | 10 s | refused            | C01      | (149.9 MW; C.7.a)      |
      | 150 MW   | 11 s | refused            | C01      | (11 s; D.5)            |

  Scenario: A decision gives each criterion with its figure
    When "C01" is assessed under "reserve-supplier" with:
      | field               | value  |
      | expected_deliveries | 210 MW |
      | data_period         | 4 s    |
      | automated           | yes    |
      | linked              | yes    |
      | from_slice          | yes    |
      | from_outside        | yes    |
    Then the customer is not eligible
    And the criteria are:
      | criterion    | result | figure |
      | large_enough | passed | 210 MW |
      | not_slice    | failed | no     |
      | responds     | passed | yes    |
      | connected    | passed | yes    |
      | attended     | failed | no     |
      | pays         | failed | no     |
      | standards    | failed | no     |
      | deliverable  | failed | no     |
      | messages     | failed | no     |
      | frequent     | passed | 4 s    |
      | verifiable   | failed | no     |

  Scenario: Approval needs an operating agreement, and the supplier pays for installation (C.5 and C.10)
    When "C01" opens "supplier" with:
      | field               | value  |
      | offers              | both   |
      | automated           | yes    |
      | linked              | yes    |
      | staffed             | yes    |
      | exchanges_data      | yes    |
      | complies            | yes    |
      | has_transmission    | yes    |
      | bears_costs         | yes    |
      | expected_deliveries | 150 MW |
      | data_period         | 10 s   |
    And "operator" sends "bill_installation" with:
      | field      | value      |
      | cost       | $48,000.00 |
      | work_order | WO-17      |
    And "operator" sends "approve"
    Then the event is refused with "needs the field agreement"
    When "operator" sends "approve" with:
      | field     | value   |
      | agreement | OA-2025 |
    And charge type "OR-INSTALL" is settled
    Then "C01" is charged $48,000.00
    And the value of "offers_spinning" for "C01" is yes
    When "C01" sends "end" with:
      | field  | value             |
      | reason | The unit is sold. |
    Then the value of "offers_spinning" for "C01" on 2025-06-04 is no
    And "C01" was told "may not supply reserves from"

  # Its spinning half is 9 MW. The suspension that follows its leaving ends with September.
  Scenario: A supplier that has left keeps the hours that it carried, and does not return with the next period
    Given the list "customers" has:
      | customer | spinning_supplier | supplemental_supplier |
      | C01      | C01               | C01                   |
    And the inputs:
      | input         | for    | when          | value  |
      | load_schedule | LOAD_1 | on 2025-06-03 | 600 MW |
      | load_schedule | LOAD_1 | on 2025-10-01 | 600 MW |
    When "C01" opens "supplier" with:
      | field               | value  |
      | offers              | both   |
      | automated           | yes    |
      | linked              | yes    |
      | staffed             | yes    |
      | exchanges_data      | yes    |
      | complies            | yes    |
      | has_transmission    | yes    |
      | bears_costs         | yes    |
      | expected_deliveries | 150 MW |
      | data_period         | 10 s   |
    And "operator" sends "approve" with:
      | field     | value   |
      | agreement | OA-2025 |
    And the clock reaches 15:30
    And "C01" sends "end" with:
      | field  | value             |
      | reason | The unit is sold. |
    Then the values are:
      | formula           | for | when              | value |
      | spinning_from_bpa | C01 | in hour ending 16 | 0 MW  |
      | spinning_from_bpa | C01 | in hour ending 17 | 9 MW  |
      | spinning_from_bpa | C01 | on 2025-10-01     | 9 MW  |

  Scenario: Two costs under one work order in one minute are both billed
    When "C01" opens "supplier" with:
      | field               | value  |
      | offers              | both   |
      | automated           | yes    |
      | linked              | yes    |
      | staffed             | yes    |
      | exchanges_data      | yes    |
      | complies            | yes    |
      | has_transmission    | yes    |
      | bears_costs         | yes    |
      | expected_deliveries | 150 MW |
      | data_period         | 10 s   |
    And "operator" sends "bill_installation" with:
      | field      | value   |
      | cost       | $700.00 |
      | work_order | WO-17   |
    And "operator" sends "bill_installation" with:
      | field      | value  |
      | cost       | $50.00 |
      | work_order | WO-17  |
    And charge type "OR-INSTALL" is settled
    Then "C01" is charged $750.00

  Scenario: BPA can refuse an applicant that meets the criteria on paper
    When "C01" opens "supplier" with:
      | field               | value  |
      | offers              | both   |
      | automated           | yes    |
      | linked              | yes    |
      | staffed             | yes    |
      | exchanges_data      | yes    |
      | complies            | yes    |
      | has_transmission    | yes    |
      | bears_costs         | yes    |
      | expected_deliveries | 150 MW |
      | data_period         | 10 s   |
    And "operator" sends "refuse" with:
      | field  | value                 |
      | reason | No agreement is made. |
    Then the case is "refused"

  # October 2025 to June 2026 has 6,552 hours, so 150 aMW is 982,800 MWh, or 109,200 a month.
  Scenario Outline: Deliveries from October to June are checked on July 1 (C.7.c)
    Given the list "customers" has:
      | customer | spinning_supplier | supplemental_supplier |
      | C01      | C01               | C01                   |
    And the inputs:
      | input      | for | when                     | value      |
      | deliveries | C01 | for the month of 2025-10 | 109200 MWh |
      | deliveries | C01 | for the month of 2025-11 | 109200 MWh |
      | deliveries | C01 | for the month of 2025-12 | 109200 MWh |
      | deliveries | C01 | for the month of 2026-01 | 109200 MWh |
      | deliveries | C01 | for the month of 2026-02 | 109200 MWh |
      | deliveries | C01 | for the month of 2026-03 | 109200 MWh |
      | deliveries | C01 | for the month of 2026-04 | 109200 MWh |
      | deliveries | C01 | for the month of 2026-05 | 109200 MWh |
      | deliveries | C01 | for the month of 2026-06 | <june>     |
    When "C01" opens "supplier" with:
      | field               | value  |
      | offers              | both   |
      | automated           | yes    |
      | linked              | yes    |
      | staffed             | yes    |
      | exchanges_data      | yes    |
      | complies            | yes    |
      | has_transmission    | yes    |
      | bears_costs         | yes    |
      | expected_deliveries | 150 MW |
      | data_period         | 10 s   |
    And "operator" sends "approve" with:
      | field     | value   |
      | agreement | OA-2025 |
    And the clock reaches 2026-06-30 23:59:59
    And "operator" opens "delivery-review" for "C01"
    Then the event is refused with "June is over"
    When the clock reaches 2026-07-01
    Then the case "CASE-000002" is "<state>"
    And "C01" <told> "until the end of 2027-09-30"

    Examples:
      | june       | state  | told         |
      | 109200 MWh | passed | was not told |
      | 109199 MWh | failed | was told     |

  Scenario Outline: Only a supplier other than BPA has its deliveries checked
    When the clock reaches 2025-07-01
    And "operator" opens "delivery-review" for "<customer>"
    Then the event is refused with "is a supplier other than BPA"

    Examples:
      | customer |
      | C03      |
      | BPA      |

  Scenario: With no monthly figure, deliveries are the greater of the load and the generation served
    Given in hour ending 14:
      | input               | for     | value  |
      | load_schedule       | LOAD_1  | 600 MW |
      | generation_schedule | GEN_1   | 400 MW |
      | generation_schedule | GEN_2   | 500 MW |
      | generation_schedule | HYDRO_2 | 300 MW |
      | load_schedule       | LOAD_3  | 200 MW |
      | load_schedule       | LOAD_4  | 500 MW |
    Then the value of "deliveries" for "C02" is 800 MWh
    And the value of "deliveries" for "C04" is 500 MWh

  Rule: BPA answers a request for independent supply within 60 days (C.24 to C.27)

    Background:
      Given on 2025-06-03:
        | input         | for    | value  |
        | load_schedule | LOAD_1 | 600 MW |
      When "C01" opens "independent-supply" with:
        | field        | value         |
        | basis        | load_tripping |
        | largest_loss | 80 MW         |
        | own_reserve  | 80 MW         |
        | evidence     | yes           |
        | equipped     | yes           |

    Scenario Outline: The answer is overdue after the sixtieth day
      When the clock reaches <time>
      Then the case is "<state>"
      When "operator" sends "deny" with:
        | field  | value        |
        | reason | Not metered. |
      Then the case is "denied"

      Examples:
        | time                | state   |
        | 2025-08-02 23:59:59 | pending |
        | 2025-08-03          | overdue |

    Scenario: It must cover its whole loss, and then has no requirement
      When "operator" sends "grant" with:
        | field       | value      |
        | starts      | 2025-06-03 |
        | own_reserve | 79.9 MW    |
      Then the event is refused with "Its reserve covers the whole loss (79.9 MW; C.25)"
      When "operator" sends "grant" with:
        | field  | value      |
        | starts | 2025-06-03 |
      And the day is settled
      Then "C01" owes nothing
      When "operator" sends "revoke" with:
        | field  | value               |
        | reason | The scheme is gone. |
      Then the list "customers" now has:
        | customer | independent | from       | to         |
        | C01      | no          |            | 2025-06-02 |
        | C01      | yes         | 2025-06-03 | 2025-06-03 |
        | C01      | no          | 2025-06-04 |            |
