Feature: Requirements and capacity charges
  C01 buys from BPA. C02 supplies itself and C03. C04 supplies its own supplemental reserve, from a load.
  Their requirements are 30, 24, 6 and 15 MW.

  Background:
    Given the tariff "bpa-reserves" on 2025-06-03
    And in hour ending 14:
      | input               | for     | value  |
      | load_schedule       | LOAD_1  | 600 MW |
      | generation_schedule | GEN_1   | 400 MW |
      | generation_schedule | GEN_2   | 500 MW |
      | generation_schedule | HYDRO_2 | 300 MW |
      | load_schedule       | LOAD_3  | 200 MW |
      | load_schedule       | LOAD_4  | 500 MW |

  Scenario: BPA bills each half that it supplies (B.1, C.16 and C.19)
    When the day is settled
    Then the amounts are:
      | customer | charge type | amount  |
      | C01      | OR-SPIN     | $171.00 |
      | C01      | OR-SUPP     | $156.75 |
      | C04      | OR-SPIN     | $85.50  |
    And "C01" has the mark "placeholder"

  Scenario: A supplier's allocation ratio is what it carries over the area's requirement (C.17 and C.18)
    Then the report "allocation" shows:
      | customer | carried | area  | ratio |
      | BPA      | 37.5 MW | 75 MW | 0.5   |
      | C02      | 30 MW   | 75 MW | 0.4   |
      | C04      | 7.5 MW  | 75 MW | 0.1   |

  Scenario: Requirements service and generation behind the meter count, and a supplier's outside unit does not (B.4 and C.16)
    Given the list "resources" has:
      | resource | customer | kind      | outside |
      | FAR_1    | C01      | generator | yes     |
    And in hour ending 14:
      | input                | for   | value  |
      | requirements_service | C01   | 80 MW  |
      | internal_generation  | C01   | 20 MW  |
      | generation_schedule  | FAR_1 | 900 MW |
    Then the value of "requirement" for "C01" in hour ending 14 is 33 MW

  Scenario: BPA supplies in an hour in which a supplier's EMS is out of service (D.6.g)
    Given in hour ending 14:
      | input              | for | value |
      | ems_out_of_service | C02 | 1     |
    When charge type "OR-SPIN" is settled
    Then "C02" is charged $136.80
    And "C03" is charged $34.20
    And the value of "allocation_ratio" for "BPA" in hour ending 14 is 0.9

  Scenario: A missing schedule stops the run
    Given unstated inputs are missing
    When charge type "OR-SPIN" is settled
    Then the run is refused with "load_schedule is missing for resource LOAD_1"

  # C02 carries 40%: it is paid for 40% of 50 MWh, and pays for 40% of 10 MWh.
  Scenario: BPA administers reserve sharing for a supplier outside the group (C.22 and C.23)
    Given the list "customers" has:
      | customer | sharing_member |
      | C04      | yes            |
    And in hour ending 14:
      | input             | value   |
      | sharing_delivered | 50 MWh  |
      | sharing_received  | 10 MWh  |
      | sharing_index     | $35/MWh |
    When charge types "OR-SHARING-CREDIT" and "OR-SHARING-DEBIT" are settled
    Then the amounts are:
      | customer | charge type       | amount   |
      | C02      | OR-SHARING-CREDIT | -$700.00 |
      | C02      | OR-SHARING-DEBIT  | $140.00  |

  # C04 is approved for supplemental reserve alone. Its spinning half is 7.5 MW, at $11.40.
  Scenario: BPA supplies a reserve for which the supplier is not approved (B.2 and B.3.b)
    Given the list "customers" has:
      | customer | spinning_supplier |
      | C04      | C04               |
    When the day is settled
    Then "C04" is charged $85.50
    And the value of "carried_requirement" for "C04" in hour ending 14 is 7.5 MW
