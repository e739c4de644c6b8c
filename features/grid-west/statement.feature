Feature: The rest of the statement
  Daily, monthly and annual charges, and one hour from offers to the last cent. Section numbers are those of Module 3c's
  Settlement & Invoicing paper. C01 owns HYDRO_1, C02 owns GAS_1, C03 serves LOAD_1 and C04 serves LOAD_2.

  Background:
    Given the tariff "grid-west" on 2025-06-03
    And the list "customers" has:
      | customer | name               | kind    |
      | OWNER    | Transmission owner | account |
    And the list "companies" has:
      | company | customer | rate      | from       | to         |
      | LINES   | OWNER    | $2.00/MWh |            | 2025-05-31 |
      | LINES   | OWNER    | $2.50/MWh | 2025-06-01 |            |
    And the list "schedules" has:
      | schedule | customer | source  | sink   | firm | company |
      | TO_1     | C03      | HYDRO_1 | LOAD_1 | yes  | LINES   |
      | TO_2     | C04      | GAS_1   | LOAD_2 | yes  |         |

  Rule: System access and the grid management charge are daily (Appendix A and 4.1)

    # Sixteen hours make 1,600 and 800 MWh scheduled, and 1,680 and 720 MWh metered. C01 sells 30 MW of reserve in each.
    # The placeholder fees are $0.10 a scheduled MWh, $0.05 a MW and hour of reserve, and $0.08 a metered MWh.
    Scenario: A schedule pays its company's rate of the day, and each service has its own fee
      Given in hours ending 7 to 22:
        | input            | for                 | value   |
        | scheduled_energy | TO_1                | 100 MW  |
        | scheduled_energy | TO_2                | 50 MW   |
        | load_meter       | LOAD_1              | 105 MWh |
        | load_meter       | LOAD_2              | 45 MWh  |
        | reserve_award    | HYDRO_1, regulation | 10 MW   |
        | reserve_award    | HYDRO_1, spinning   | 20 MW   |
      When charge types "ACCESS-CHG", "ACCESS-PAY", "GMC-SCHEDULING", "GMC-RESERVES" and "GMC-BALANCING" are settled
      Then the amounts are:
        | customer | charge type    | amount     |
        | C03      | ACCESS-CHG     | $4,000.00  |
        | OWNER    | ACCESS-PAY     | -$4,000.00 |
        | C03      | GMC-SCHEDULING | $160.00    |
        | C04      | GMC-SCHEDULING | $80.00     |
        | C01      | GMC-RESERVES   | $24.00     |
        | C03      | GMC-BALANCING  | $134.40    |
        | C04      | GMC-BALANCING  | $57.60     |

  Rule: Black start is monthly, and one fee is annual (Appendix A, 4.0 and 4.1)

    Background:
      Given the list "black_start_contracts" has:
        | contract | customer | monthly_amount | from       | to         |
        | DAM      | C01      | $3,000.00      |            |            |
        | TURBINE  | C02      | $1,000.00      | 2025-01-01 | 2025-06-10 |
      And the inputs:
        | input      | for    | when                            | value   |
        | load_meter | LOAD_1 | in hour ending 14 on 2025-06-05 | 300 MWh |
        | load_meter | LOAD_2 | in hour ending 14 on 2025-06-30 | 100 MWh |
        | load_meter | LOAD_2 | in hour ending 14 on 2025-12-15 | 100 MWh |

    Scenario: Contracts are paid on the month's last day, and recovered by the whole month's load
      When charge types "BLACK-START-PAY" and "BLACK-START-CHG" are settled
      Then "C01" owes nothing
      Given the tariff "grid-west" on 2025-06-30
      When charge types "BLACK-START-PAY", "BLACK-START-CHG" and "GMC-ANNUAL" are settled
      Then the amounts are:
        | customer | charge type     | amount     |
        | C01      | BLACK-START-PAY | -$3,000.00 |
        | C02      | BLACK-START-PAY | -$1,000.00 |
        | C03      | BLACK-START-CHG | $3,000.00  |
        | C04      | BLACK-START-CHG | $1,000.00  |

    # The fee is the placeholder $1,000. OWNER is only an account.
    Scenario: December 31 carries the month's lines, and each transmission customer's fee for the year
      Given the tariff "grid-west" on 2025-12-31
      When charge types "BLACK-START-PAY", "BLACK-START-CHG" and "GMC-ANNUAL" are settled
      Then the amounts are:
        | customer | charge type     | amount     |
        | C01      | BLACK-START-PAY | -$3,000.00 |
        | C04      | BLACK-START-CHG | $3,000.00  |
        | C01      | GMC-ANNUAL      | $1,000.00  |
        | C02      | GMC-ANNUAL      | $1,000.00  |
        | C03      | GMC-ANNUAL      | $1,000.00  |
        | C04      | GMC-ANNUAL      | $1,000.00  |

  Rule: The operator keeps only its management charge (4.1, and Module 3b, Reserve Market 4.11)

    # The schedules call for 6 MW of regulation and 12 MW of each contingency reserve. The loads run 2 MW over, which
    # regulation makes up. GAS_1 loses 44 MW for half an hour: HYDRO_1 and PEAKER give 12 MW each, and NORTH gives 20.
    # PEAKER is paid $180 above the imbalance price and GAS_1's penalty brings in $76, so load owes the other $104.
    Scenario: An hour with an auction, regulation, an outage and help from a neighbour
      Given the list "customers" has:
        | customer | name            | kind    |
        | NORTH    | Northern member | account |
      And the list "sharing_members" has:
        | member | customer | tier | node |
        | NORTH  | NORTH    | 1    | HUB  |
      And the list "resources" has:
        | resource | customer | kind      | node | region | capacity |
        | HYDRO_1  | C01      | generator | HUB  | WEST   | 250 MW   |
        | PEAKER   | C02      | generator | HUB  | WEST   | 20 MW    |
      And the list "certifications" has:
        | certification | resource | product      |
        | PEAKER-1      | PEAKER   | non_spinning |
      And the list "offers" has:
        | offer   | resource | product      | interval_start | mw | price |
        | REG     | HYDRO_1  | regulation   | 13:00          | 20 | 10    |
        | SPIN    | HYDRO_1  | spinning     | 13:00          | 20 | 5     |
        | STANDBY | PEAKER   | non_spinning | 13:00          | 20 | 2     |
      And the list "deployments" has:
        | deployment | kind   | time  | ends  | mw | resource |
        | TRIP       | outage | 13:00 | 13:30 | 44 | GAS_1    |
      And for the day:
        | input      | value   |
        | peak_index | $50/MWh |
      And in hour ending 14:
        | input              | for     | value   |
        | scheduled_energy   | TO_1    | 200 MW  |
        | scheduled_energy   | TO_2    | 200 MW  |
        | control_error      |         | -4 MW   |
        | sharing_reserve    | NORTH   | 60 MW   |
        | imbalance_price    | HUB     | $40/MWh |
        | energy_offer_price | PEAKER  | $70/MWh |
        | generation_meter   | HYDRO_1 | 210 MWh |
        | generation_meter   | GAS_1   | 178 MWh |
        | generation_meter   | PEAKER  | 6 MWh   |
        | load_meter         | LOAD_1  | 202 MWh |
        | load_meter         | LOAD_2  | 202 MWh |
      When the "reserves" auction is cleared
      And the day is settled
      Then the amounts are:
        | customer | charge type    | amount   |
        # Reserve capacity nets to nothing.
        | C01      | REG-PAY        | -$60.00  |
        | C03      | REG-CHG        | $30.00   |
        | C04      | REG-CHG        | $30.00   |
        | C01      | SPIN-PAY       | -$60.00  |
        | C03      | SPIN-CHG       | $25.00   |
        | C04      | SPIN-CHG       | $35.00   |
        | C02      | NSPIN-PAY      | -$24.00  |
        | C03      | NSPIN-CHG      | $10.00   |
        | C04      | NSPIN-CHG      | $14.00   |
        # So does energy.
        | C01      | REG-ENERGY     | -$160.00 |
        | C01      | CONT-ENERGY    | -$240.00 |
        | C02      | CONT-ENERGY    | -$420.00 |
        | C02      | RTE-CHG        | $880.00  |
        | C02      | RTE-PEN        | $76.00   |
        | C03      | RTE-CHG        | $80.00   |
        | C04      | RTE-CHG        | $80.00   |
        | NORTH    | SHARING-ENERGY | -$500.00 |
        | C03      | SHARING-GAP    | $50.00   |
        | C04      | SHARING-GAP    | $50.00   |
        | C03      | RTE-NEUTRALITY | $52.00   |
        | C04      | RTE-NEUTRALITY | $52.00   |
        # So does access.
        | C03      | ACCESS-CHG     | $500.00  |
        | OWNER    | ACCESS-PAY     | -$500.00 |
        # The operator keeps these.
        | C03      | GMC-SCHEDULING | $20.00   |
        | C04      | GMC-SCHEDULING | $20.00   |
        | C01      | GMC-RESERVES   | $0.90    |
        | C02      | GMC-RESERVES   | $0.60    |
        | C03      | GMC-BALANCING  | $16.16   |
        | C04      | GMC-BALANCING  | $16.16   |
