Feature: Cases that take a less usual course

  Background:
    Given the tariff "bpa-reserves" on 2025-04-01

  Rule: C03, which C02 supplies, elects to have its supplemental reserve from C04 (B.3)

    Background:
      When "C03" opens "election" with:
        | field        | value   |
        | supplemental | C04     |
        | agreement    | TP-2025 |

    Scenario: With no finding by October 1, BPA supplies that reserve
      When the clock reaches 2025-10-01
      Then the case is "defaulted"
      And the list "customers" now has:
        | customer | spinning_supplier | supplemental_supplier | from       | to         |
        | C03      | C02               | C02                   |            | 2025-09-30 |
        | C03      | C02               | BPA                   | 2025-10-01 |            |

    Scenario: Arrangements that were accepted can still be found wanting
      When "operator" sends "accept" with:
        | field          | value      |
        | implementation | 2025-09-15 |
      And "operator" sends "reject" with:
        | field  | value            |
        | reason | The test failed. |
      Then the case is "defaulted"
      And "C03" was told "The test failed."
      And the list "customers" now has:
        | customer | supplemental_supplier | from       | to         |
        | C03      | C02                   |            | 2025-09-30 |
        | C03      | BPA                   | 2025-10-01 |            |

    Scenario: A customer that withdraws after acceptance keeps its supplier
      When "operator" sends "accept" with:
        | field          | value      |
        | implementation | 2025-09-15 |
      And "C03" sends "withdraw"
      And the clock reaches 2025-10-02
      Then the case is "withdrawn"
      And the list "customers" now has:
        | customer | supplemental_supplier |
        | C03      | C02                   |

  Rule: Suppliers (C)

    Scenario: Installation can be billed after approval (C.5)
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
        | field     | value |
        | agreement | OA-7  |
      And "operator" sends "bill_installation" with:
        | field      | value     |
        | cost       | $4,200.00 |
        | work_order | WO-1      |
      And charge type "OR-INSTALL" is settled
      Then "C01" is charged $4,200.00
      And the case is "approved"

    # Sixty days from April 1 is May 31.
    Scenario: A request for independent supply can be granted late (C.26)
      When "C01" opens "independent-supply" with:
        | field        | value         |
        | basis        | load_tripping |
        | largest_loss | 80 MW         |
        | own_reserve  | 80 MW         |
        | evidence     | yes           |
        | equipped     | yes           |
      And the clock reaches 2025-06-01
      Then the case is "overdue"
      When "operator" sends "grant" with:
        | field  | value      |
        | starts | 2025-07-01 |
      Then the list "customers" now has:
        | customer | independent | from       | to         |
        | C01      | no          |            | 2025-06-30 |
        | C01      | yes         | 2025-07-01 |            |
