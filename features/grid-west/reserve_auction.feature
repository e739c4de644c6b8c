Feature: The day-ahead reserve auction
  One auction buys regulation, spinning and non-spinning reserve at the least offered cost. Section numbers are those
  of Module 3b's Reserve Market paper. HYDRO_1 (C01) and GAS_1 (C02) have 200 MW each. Prices are for a MW and an hour.

  Background:
    Given the tariff "grid-west" on 2025-06-03

  Rule: The cheapest offers win, and the dearest winner sets the price (4.10)

    Scenario: Every winner is paid the clearing price
      Given in hour ending 14:
        | input               | for            | value |
        | reserve_requirement | WEST, spinning | 50 MW |
      And the list "offers" has:
        | offer  | resource | product  | interval_start | mw | price |
        | CHEAP  | HYDRO_1  | spinning | 13:00          | 30 | 4     |
        | MIDDLE | GAS_1    | spinning | 13:00          | 30 | 6     |
        | DEAR   | HYDRO_1  | spinning | 13:00          | 30 | 9     |
      When the "reserves" auction is cleared
      Then offer "CHEAP" has won with "below the price of 6"
      And offer "MIDDLE" has partly won with "sets the price of 6"
      And offer "DEAR" has lost with "asks more than any winner"
      And there is no call for more offers
      When charge type "SPIN-PAY" is settled
      Then the amounts are:
        | customer | amount   |
        | C01      | -$180.00 |
        | C02      | -$120.00 |

    Scenario: Each of the 24 hours, and each congestion region, clears by itself (4.7)
      Given the list "resources" has:
        | resource | region |
        | GAS_1    | EAST   |
      And the inputs:
        | input               | for            | when              | value |
        | reserve_requirement | WEST, spinning | in hour ending 1  | 20 MW |
        | reserve_requirement | WEST, spinning | in hour ending 24 | 30 MW |
        | reserve_requirement | EAST, spinning | in hour ending 24 | 10 MW |
      And the list "offers" has:
        | offer      | resource | product  | interval_start | mw  | price |
        | WEST_FIRST | HYDRO_1  | spinning | 00:00          | 200 | 2     |
        | WEST_NOON  | HYDRO_1  | spinning | 12:00          | 200 | 1     |
        | WEST_LAST  | HYDRO_1  | spinning | 23:00          | 200 | 5     |
        | EAST_LAST  | GAS_1    | spinning | 23:00          | 200 | 11    |
      When the "reserves" auction is cleared
      Then the awards are:
        | offer      | award |
        | WEST_FIRST | 20 MW |
        | WEST_LAST  | 30 MW |
        | EAST_LAST  | 10 MW |
      And the values are:
        | formula       | for            | when              | value   |
        | reserve_price | WEST, spinning | in hour ending 1  | $2/MWh  |
        | reserve_price | WEST, spinning | in hour ending 13 | missing |
        | reserve_price | WEST, spinning | in hour ending 24 | $5/MWh  |
        | reserve_price | EAST, spinning | in hour ending 24 | $11/MWh |

    # 40 MW is left for 80 MW of equal offers, so each gets half.
    Scenario: Equal offers share pro rata
      Given in hour ending 14:
        | input               | for            | value |
        | reserve_requirement | WEST, spinning | 50 MW |
      And the list "offers" has:
        | offer | resource | product  | interval_start | mw | price |
        | SMALL | GAS_1    | spinning | 13:00          | 20 | 5     |
        | LARGE | HYDRO_1  | spinning | 13:00          | 60 | 5     |
        | CHEAP | GAS_1    | spinning | 13:00          | 10 | 3     |
      When the "reserves" auction is cleared
      Then the awards are:
        | offer | award |
        | CHEAP | 10 MW |
        | SMALL | 10 MW |
        | LARGE | 30 MW |
      And offer "SMALL" has partly won with "equal offers share pro rata"

  Rule: The three products clear together (4.10)

    # HYDRO_1 saves $1 a MW on regulation and $7 on spinning, so spinning has first call on it. The cost is $1,120.
    # Buying regulation first would cost $1,360.
    Scenario: A resource's capacity is sold once, where it saves the most
      Given in hour ending 14:
        | input               | for              | value  |
        | reserve_requirement | WEST, regulation | 60 MW  |
        | reserve_requirement | WEST, spinning   | 180 MW |
      And the list "offers" has:
        | offer      | resource | product    | interval_start | mw  | price |
        | HYDRO_REG  | HYDRO_1  | regulation | 13:00          | 60  | 9     |
        | HYDRO_SPIN | HYDRO_1  | spinning   | 13:00          | 180 | 3     |
        | GAS_REG    | GAS_1    | regulation | 13:00          | 60  | 10    |
        | GAS_SPIN   | GAS_1    | spinning   | 13:00          | 180 | 10    |
      When the "reserves" auction is cleared
      Then the awards are:
        | offer      | award  |
        | HYDRO_SPIN | 180 MW |
        | HYDRO_REG  | 20 MW  |
        | GAS_REG    | 40 MW  |
      And offer "HYDRO_REG" has partly won with "all 200 MW that HYDRO_1 can provide is taken"

    Scenario: Half of contingency reserve is the least that spins, and cheap spinning reserve may do more (4.1)
      Given in hour ending 14:
        | input               | for                | value |
        | reserve_requirement | WEST, spinning     | 30 MW |
        | reserve_requirement | WEST, non_spinning | 30 MW |
      And the list "offers" has:
        | offer   | resource | product      | interval_start | mw | price |
        | SPIN    | HYDRO_1  | spinning     | 13:00          | 50 | 3     |
        | STANDBY | GAS_1    | non_spinning | 13:00          | 50 | 4     |
      When the "reserves" auction is cleared
      And charge types "SPIN-PAY" and "NSPIN-PAY" are settled
      Then the amounts are:
        | customer | charge type | amount   |
        | C01      | SPIN-PAY    | -$150.00 |
        | C02      | NSPIN-PAY   | -$40.00  |

    Scenario: Nothing stands in for spinning reserve, however cheap, and regulation stands alone (4.1)
      Given in hour ending 14:
        | input               | for                | value |
        | reserve_requirement | WEST, regulation   | 10 MW |
        | reserve_requirement | WEST, spinning     | 30 MW |
        | reserve_requirement | WEST, non_spinning | 30 MW |
      And the list "offers" has:
        | offer   | resource | product      | interval_start | mw | price |
        | REG     | GAS_1    | regulation   | 13:00          | 90 | 1     |
        | STANDBY | GAS_1    | non_spinning | 13:00          | 90 | 2     |
        | SPIN    | HYDRO_1  | spinning     | 13:00          | 90 | 8     |
      When the "reserves" auction is cleared
      Then the awards are:
        | offer   | award |
        | REG     | 10 MW |
        | STANDBY | 30 MW |
        | SPIN    | 30 MW |

  Rule: Customers answer for their own obligations (4.5 and 4.6)
    Each utility schedules 200 MW. C03's comes from its own dam, so it owes 3 MW of regulation and 5 MW each of spinning
    and non-spinning reserve. C04's comes from gas, so it owes 3, 7 and 7 MW.

    Background:
      Given the list "resources" has:
        | resource | customer | capacity |
        | HYDRO_1  | C03      | 220 MW   |
      And the list "schedules" has:
        | schedule   | customer | source  | sink   | firm |
        | FROM_HYDRO | C03      | HYDRO_1 | LOAD_1 | yes  |
        | FROM_GAS   | C04      | GAS_1   | LOAD_2 | yes  |
      And in hour ending 14:
        | input            | for        | value   |
        | scheduled_energy | FROM_HYDRO | 200 MW  |
        | scheduled_energy | FROM_GAS   | 200 MW  |
        | load_meter       | LOAD_1     | 200 MWh |
        | load_meter       | LOAD_2     | 200 MWh |

    Scenario: A customer that offers its obligation as a price taker is paid what it is charged
      Given the list "offers" has:
        | offer    | resource | product      | interval_start | mw | price | self_provided |
        | OWN_SPIN | HYDRO_1  | spinning     | 13:00          | 5  |       | yes           |
        | SPIN     | GAS_1    | spinning     | 13:00          | 20 | 8     | no            |
        | STANDBY  | GAS_1    | non_spinning | 13:00          | 20 | 2     | no            |
        | REG      | GAS_1    | regulation   | 13:00          | 20 | 10    | no            |
      When the "reserves" auction is cleared
      And charge types "SPIN-PAY" and "SPIN-CHG" are settled
      Then the amounts are:
        | customer | charge type | amount  |
        | C03      | SPIN-PAY    | -$40.00 |
        | C03      | SPIN-CHG    | $40.00  |
        | C02      | SPIN-PAY    | -$56.00 |
        | C04      | SPIN-CHG    | $56.00  |

    # 14 MW of spinning offers meet the 12 MW that must spin, and 2 MW of the other 12. C03's 10 MW covers both of its
    # contingency obligations. C04 offered nothing.
    Scenario: In a shortage all that is offered is bought, and those who offered too little are called on
      Given the list "offers" has:
        | offer    | resource | product    | interval_start | mw | price |
        | OWN_REG  | HYDRO_1  | regulation | 13:00          | 6  | 10    |
        | OWN_SPIN | HYDRO_1  | spinning   | 13:00          | 10 | 5     |
        | DEAR     | GAS_1    | spinning   | 13:00          | 4  | 90    |
      When the "reserves" auction is cleared
      Then the values are:
        | formula           | for                | when              | value   |
        | reserve_price     | WEST, spinning     | in hour ending 14 | $90/MWh |
        | reserve_shortfall | WEST, regulation   | in hour ending 14 | 0 MW    |
        | reserve_shortfall | WEST, spinning     | in hour ending 14 | 0 MW    |
        | reserve_shortfall | WEST, non_spinning | in hour ending 14 | 10 MW   |
      And the calls for more offers are:
        | customer | region | product      | gap  |
        | C04      | WEST   | regulation   | 3 MW |
        | C04      | WEST   | spinning     | 7 MW |
        | C04      | WEST   | non_spinning | 7 MW |
      Given the list "offers" has:
        | offer | resource | product      | interval_start | mw | price |
        | MORE  | GAS_1    | non_spinning | 13:00          | 10 | 20    |
      When the "reserves" auction is cleared
      Then offer "MORE" has won
      And there is no call for more offers

    # C01's firm export carries 7 MW of reserve, but C01 serves no load. C03 offered 1 MW too little of regulation.
    Scenario: Only customers that serve load are called on, and only for what they lack
      Given the list "schedules" has:
        | schedule | customer | source | sink | firm |
        | EXPORT   | C01      | GAS_1  |      | yes  |
      And in hour ending 14:
        | input            | for    | value  |
        | scheduled_energy | EXPORT | 100 MW |
      And the list "offers" has:
        | offer    | resource | product    | interval_start | mw | price |
        | OWN_REG  | HYDRO_1  | regulation | 13:00          | 2  | 10    |
        | OWN_SPIN | HYDRO_1  | spinning   | 13:00          | 10 | 5     |
      When the "reserves" auction is cleared
      Then the calls for more offers are:
        | customer | region | product      | gap  |
        | C03      | WEST   | regulation   | 1 MW |
        | C04      | WEST   | regulation   | 3 MW |
        | C04      | WEST   | spinning     | 7 MW |
        | C04      | WEST   | non_spinning | 7 MW |

  Rule: An outside resource needs a right to a point inside the area (4.8)

    Background:
      Given in hour ending 14:
        | input               | for            | value  |
        | reserve_requirement | WEST, spinning | 100 MW |
      And the list "delivery_points" has:
        | delivery_point |
        | WEST_ZONE      |
      And the list "transmission_rights" has:
        | right       | customer | certified | translated | source | sink      |
        | TO_HUB      | C01      | 30 MW     | 30 MW      | FAR    | HUB       |
        | TO_ZONE     | C01      | 25 MW     | 25 MW      | FAR    | WEST_ZONE |
        | TO_OUTSIDE  | C01      | 50 MW     | 50 MW      | FAR    | FARTHER   |
        | FROM_OTHER  | C01      | 50 MW     | 50 MW      | OTHER  | HUB       |
        | HELD_BY_C02 | C02      | 50 MW     | 50 MW      | FAR    | HUB       |
        | OLD_FORM    | C01      | 50 MW     |            | FAR    | HUB       |
      And the list "resources" has:
        | resource | customer | kind      | node | region | capacity | outside | right   |
        | FAR_1    | C01      | generator | FAR  | WEST   | 100 MW   | yes     | TO_HUB  |
        | FAR_2    | C01      | generator | FAR  | WEST   | 50 MW    | yes     | TO_ZONE |
      And the list "certifications" has:
        | certification | resource | product  |
        | FAR_1-spin    | FAR_1    | spinning |
        | FAR_2-spin    | FAR_2    | spinning |
      And the list "offers" has:
        | offer  | resource | product  | interval_start | mw  | price |
        | FIRST  | FAR_1    | spinning | 13:00          | 50  | 1     |
        | SECOND | FAR_2    | spinning | 13:00          | 50  | 2     |
        | INSIDE | GAS_1    | spinning | 13:00          | 100 | 7     |

    Scenario: The right may end at a node or at a zone, and limits the award
      When the "reserves" auction is cleared
      Then the awards are:
        | offer  | award |
        | FIRST  | 30 MW |
        | SECOND | 25 MW |
        | INSIDE | 45 MW |

    # A workspace takes these two inputs from the registry of rights.
    Scenario: What was sold of a right no longer counts, and what was acquired does
      Given in hour ending 14:
        | input             | for                 | value |
        | right_traded_away | TO_HUB              | 30 MW |
        | rights_acquired   | C01, FAR, WEST_ZONE | 12 MW |
        | rights_acquired   | C01, FAR, FARTHER   | 50 MW |
      When the "reserves" auction is cleared
      Then the awards are:
        | offer  | award |
        | FIRST  | 8 MW  |
        | SECOND | 29 MW |
        | INSIDE | 63 MW |

    Scenario: Two resources on one right share it by their capacities
      Given the list "resources" has:
        | resource | right  |
        | FAR_2    | TO_HUB |
      When the "reserves" auction is cleared
      Then the awards are:
        | offer  | award |
        | FIRST  | 20 MW |
        | SECOND | 10 MW |
        | INSIDE | 70 MW |

    Scenario Outline: No right, or the wrong one, rejects the offer
      Given the list "resources" has:
        | resource | right    |
        | FAR_1    | <first>  |
        | FAR_2    | <second> |
      When the "reserves" auction is cleared
      Then offer "FIRST" is rejected with "an outside resource needs its customer's right"
      And offer "SECOND" is rejected with "an outside resource needs its customer's right"
      And offer "INSIDE" has won

      Examples:
        | first      | second      |
        |            | TO_OUTSIDE  |
        | FROM_OTHER | HELD_BY_C02 |
        | OLD_FORM   |             |
