Feature: Paying for reserve
  Sellers are paid their awards at the clearing price. Each product's cost is then shared, hour by hour and region by
  region, by the weights of Table 4.11 in Module 3b's Reserve Market paper. Here each product costs $120 for the hour.

  Background:
    Given the tariff "grid-west" on 2025-06-03
    And the list "schedules" has:
      | schedule       | customer | source  | sink   | firm |
      | HYDRO_TO_1     | C03      | HYDRO_1 | LOAD_1 | yes  |
      | GAS_TO_1       | C03      | GAS_1   | LOAD_1 | yes  |
      | GAS_TO_2       | C04      | GAS_1   | LOAD_2 | yes  |
      | FIRM_IMPORT    | C03      |         | LOAD_1 | yes  |
      | NONFIRM_IMPORT | C04      |         | LOAD_2 | no   |
      | FIRM_EXPORT    | C01      | HYDRO_1 |        | yes  |
      | NONFIRM_EXPORT | C02      | GAS_1   |        | no   |
      | WHEELING       | C02      |         |        | yes  |
    And in hour ending 14:
      | input         | for                 | value   |
      | reserve_award | HYDRO_1, regulation | 10 MW   |
      | reserve_award | HYDRO_1, spinning   | 20 MW   |
      | reserve_award | GAS_1, non_spinning | 60 MW   |
      | reserve_price | WEST, regulation    | $12/MWh |
      | reserve_price | WEST, spinning      | $6/MWh  |
      | reserve_price | WEST, non_spinning  | $2/MWh  |

  Rule: Table 4.11 gives each customer's weight

    # The meters count, not the schedules. The contingency weights are 5% and 7% of 200 MWh: 10 and 14.
    Scenario: Regulation goes by metered load, and contingency reserve by 5% of hydro and 7% of thermal
      Given in hour ending 14:
        | input            | for        | value   |
        | scheduled_energy | HYDRO_TO_1 | 150 MW  |
        | scheduled_energy | GAS_TO_2   | 190 MW  |
        | load_meter       | LOAD_1     | 200 MWh |
        | load_meter       | LOAD_2     | 200 MWh |
      When charge types "REG-PAY", "REG-CHG", "SPIN-PAY", "SPIN-CHG", "NSPIN-PAY" and "NSPIN-CHG" are settled
      Then the amounts are:
        | customer | charge type | amount   |
        | C01      | REG-PAY     | -$120.00 |
        | C03      | REG-CHG     | $60.00   |
        | C04      | REG-CHG     | $60.00   |
        | C01      | SPIN-PAY    | -$120.00 |
        | C03      | SPIN-CHG    | $50.00   |
        | C04      | SPIN-CHG    | $70.00   |
        | C02      | NSPIN-PAY   | -$120.00 |
        | C03      | NSPIN-CHG   | $50.00   |
        | C04      | NSPIN-CHG   | $70.00   |

    # Three parts hydro to one of gas is 5.5%, and 5.5% of 220 MWh is 12.1.
    Scenario: A load with several sources takes their mean rate, and one with no schedule takes 7%
      Given in hour ending 14:
        | input            | for        | value   |
        | scheduled_energy | HYDRO_TO_1 | 150 MW  |
        | scheduled_energy | GAS_TO_1   | 50 MW   |
        | load_meter       | LOAD_1     | 220 MWh |
        | load_meter       | LOAD_2     | 100 MWh |
      When charge type "SPIN-CHG" is settled
      Then "C03" has a quantity of 12.1 MWh
      And "C04" has a quantity of 7 MWh

    # Each load has 100 MWh from inside, so the spinning weights are 5 and 7. For non-spinning, C04's is 7 + 48.
    # Regulation counts all of the load: 222 and 148 MWh.
    Scenario: A firm import weighs 0%, and an interruptible import weighs 100% for non-spinning reserve
      Given in hour ending 14:
        | input            | for            | value   |
        | scheduled_energy | HYDRO_TO_1     | 100 MW  |
        | scheduled_energy | FIRM_IMPORT    | 122 MW  |
        | load_meter       | LOAD_1         | 222 MWh |
        | scheduled_energy | GAS_TO_2       | 100 MW  |
        | scheduled_energy | NONFIRM_IMPORT | 48 MW   |
        | load_meter       | LOAD_2         | 148 MWh |
      When charge types "REG-CHG", "SPIN-CHG" and "NSPIN-CHG" are settled
      Then the amounts are:
        | customer | charge type | amount  |
        | C03      | REG-CHG     | $72.00  |
        | C04      | REG-CHG     | $48.00  |
        | C03      | SPIN-CHG    | $50.00  |
        | C04      | SPIN-CHG    | $70.00  |
        | C03      | NSPIN-CHG   | $10.00  |
        | C04      | NSPIN-CHG   | $110.00 |

    # C01 weighs 5% of its export and C04 weighs 7% of its load. C03 imported more than it used, which earns no credit.
    Scenario: A firm export pays at its source's rate, and other exports and wheeling pay nothing (Table 4.4)
      Given in hour ending 14:
        | input            | for            | value   |
        | scheduled_energy | FIRM_EXPORT    | 100 MW  |
        | scheduled_energy | NONFIRM_EXPORT | 100 MW  |
        | scheduled_energy | WHEELING       | 100 MW  |
        | scheduled_energy | FIRM_IMPORT    | 60 MW   |
        | load_meter       | LOAD_1         | 50 MWh  |
        | scheduled_energy | GAS_TO_2       | 100 MW  |
        | load_meter       | LOAD_2         | 100 MWh |
      When charge types "REG-CHG" and "SPIN-CHG" are settled
      Then the amounts are:
        | customer | charge type | amount |
        | C01      | SPIN-CHG    | $50.00 |
        | C04      | SPIN-CHG    | $70.00 |
        | C03      | REG-CHG     | $40.00 |
        | C04      | REG-CHG     | $80.00 |

  Rule: Each region's cost is recovered there, to the cent (4.7 and 4.11)

    Scenario: Load in a constrained region pays that region's price
      Given the list "resources" has:
        | resource | region |
        | GAS_1    | EAST   |
        | LOAD_2   | EAST   |
      And in hour ending 14:
        | input         | for                | value   |
        | reserve_award | GAS_1, regulation  | 10 MW   |
        | reserve_award | GAS_1, spinning    | 20 MW   |
        | reserve_price | EAST, regulation   | $30/MWh |
        | reserve_price | EAST, spinning     | $25/MWh |
        | reserve_price | EAST, non_spinning | $3/MWh  |
        | load_meter    | LOAD_1             | 100 MWh |
        | load_meter    | LOAD_2             | 100 MWh |
      When charge types "REG-CHG", "SPIN-CHG" and "NSPIN-CHG" are settled
      Then the amounts are:
        | customer | charge type | amount  |
        | C03      | REG-CHG     | $120.00 |
        | C03      | SPIN-CHG    | $120.00 |
        | C04      | REG-CHG     | $300.00 |
        | C04      | SPIN-CHG    | $500.00 |
        | C04      | NSPIN-CHG   | $180.00 |

    # Three sevenths of $120 is $51.4286, and four sevenths is $68.5714.
    Scenario: The odd cent goes to the larger remainder
      Given in hour ending 14:
        | input      | for    | value   |
        | load_meter | LOAD_1 | 300 MWh |
        | load_meter | LOAD_2 | 400 MWh |
      When charge types "REG-PAY" and "REG-CHG" are settled
      Then the amounts are:
        | customer | amount   |
        | C01      | -$120.00 |
        | C03      | $51.43   |
        | C04      | $68.57   |

    Scenario: A cost that nobody has a weight for stops the run
      Given in hour ending 14:
        | input            | for         | value   |
        | scheduled_energy | FIRM_IMPORT | 100 MW  |
        | load_meter       | LOAD_1      | 100 MWh |
      When charge type "SPIN-CHG" is settled
      Then the run is refused with "weight"
