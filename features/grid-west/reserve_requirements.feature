Feature: Reserve requirements and obligations
  The day-ahead schedules say how much reserve the area must buy, and on whose account. Section numbers are those of
  Module 3b's Reserve Market paper. C01 owns HYDRO_1, C02 owns GAS_1, C03 serves LOAD_1 and C04 serves LOAD_2.

  Rule: Table 4.2 sets the total of each product

    Background:
      Given the tariff "grid-west" on 2025-06-03
      And the list "resources" has:
        | resource | customer | kind      | node | region | fuel |
        | WIND_1   | C01      | generator | HUB  | WEST   | wind |
      And the list "schedules" has:
        | schedule       | customer | source  | sink   | firm |
        | FROM_HYDRO     | C03      | HYDRO_1 | LOAD_1 | yes  |
        | FROM_WIND      | C03      | WIND_1  | LOAD_1 | yes  |
        | FROM_GAS       | C04      | GAS_1   | LOAD_2 | yes  |
        | FIRM_IMPORT    | C04      |         | LOAD_2 | yes  |
        | NONFIRM_IMPORT | C03      |         | LOAD_1 | no   |
        | FIRM_EXPORT    | C01      | HYDRO_1 |        | yes  |
      And in hours ending 14 to 16:
        | input            | for        | value  |
        | scheduled_energy | FROM_HYDRO | 160 MW |
        | scheduled_energy | FROM_WIND  | 40 MW  |
        | scheduled_energy | FROM_GAS   | 200 MW |

    # 5% of 200 MW and 7% of 200 MW make 24 MW. Regulation is the placeholder 1.5% of 400 MW.
    Scenario: Hydro and wind carry 5%, other fuels carry 7%, and half of the sum must spin
      Then the report "requirements" in hour ending 14 shows:
        | product      | requirement |
        | regulation   | 6 MW        |
        | spinning     | 12 MW       |
        | non_spinning | 12 MW       |
      And the report "obligations" in hour ending 14 shows:
        | customer | product      | obligation |
        | C03      | regulation   | 3 MW       |
        | C03      | spinning     | 5 MW       |
        | C03      | non_spinning | 5 MW       |
        | C04      | regulation   | 3 MW       |
        | C04      | spinning     | 7 MW       |
        | C04      | non_spinning | 7 MW       |

    # Both imports raise the load to 500 MW. Non-spinning is 12 + 30 + 15 MW.
    Scenario: Interruptible imports and reserve sold on ten minutes' notice are covered in full (footnotes 8 and 9)
      Given in hour ending 14:
        | input                | for            | value |
        | scheduled_energy     | FIRM_IMPORT    | 70 MW |
        | scheduled_energy     | NONFIRM_IMPORT | 30 MW |
        | on_demand_obligation | C02, WEST      | 15 MW |
      Then the report "requirements" in hour ending 14 shows:
        | product      | requirement |
        | regulation   | 7.5 MW      |
        | spinning     | 12 MW       |
        | non_spinning | 57 MW       |
      And the value of "reserve_obligation" for "C02, WEST, non_spinning" in hour ending 14 is 15 MW

    # 5% of 40 MW adds 2 MW.
    Scenario: A firm export adds contingency reserve at its source's rate, and no regulation (footnote 6)
      Given in hour ending 14:
        | input            | for         | value |
        | scheduled_energy | FIRM_EXPORT | 40 MW |
      Then the report "requirements" in hour ending 14 shows:
        | product      | requirement |
        | regulation   | 6 MW        |
        | spinning     | 13 MW       |
        | non_spinning | 13 MW       |

    # At 100 MW, the 76 MW above the percentages goes by load, 38 MW each: C03 has 10 + 38 MW, and half of it spins.
    # Hour ending 16 names no contingency, so it is the 200 MW scheduled from GAS_1.
    Scenario: The largest contingency is a floor, but only without the reserve-sharing exemption (footnote 7)
      Given the inputs:
        | input               | when              | value  |
        | largest_contingency | in hour ending 14 | 100 MW |
        | largest_contingency | in hour ending 15 | 20 MW  |
      Then the value of "reserve_requirement" for "WEST, spinning" in hours ending 14 to 16 is 12 MW
      Given the parameter "exempt_from_largest_contingency" is no
      Then the values are:
        | formula             | for                 | when              | value  |
        | reserve_requirement | WEST, spinning      | in hour ending 14 | 50 MW  |
        | reserve_requirement | WEST, non_spinning  | in hour ending 14 | 50 MW  |
        | reserve_obligation  | C03, WEST, spinning | in hour ending 14 | 24 MW  |
        | reserve_requirement | WEST, spinning      | in hour ending 15 | 12 MW  |
        | reserve_requirement | WEST, spinning      | in hour ending 16 | 100 MW |

    Scenario: Each congestion region needs reserve for its own load, wherever that is served from (4.7)
      Given the list "resources" has:
        | resource | region |
        | LOAD_2   | EAST   |
      Then the report "requirements" in hour ending 14 shows:
        | region | product      | requirement |
        | WEST   | regulation   | 3 MW        |
        | WEST   | spinning     | 5 MW        |
        | WEST   | non_spinning | 5 MW        |
        | EAST   | regulation   | 3 MW        |
        | EAST   | spinning     | 7 MW        |
        | EAST   | non_spinning | 7 MW        |

    # 18 MW, in the proportions 5 to 7.
    Scenario: The operator may set a requirement itself, and obligations keep their proportions
      Given in hour ending 14:
        | input               | for            | value |
        | reserve_requirement | WEST, spinning | 18 MW |
      Then the values are:
        | formula             | for                 | when              | value   |
        | reserve_obligation  | C03, WEST, spinning | in hour ending 14 | 7.5 MW  |
        | reserve_obligation  | C04, WEST, spinning | in hour ending 14 | 10.5 MW |
        | reserve_requirement | WEST, non_spinning  | in hour ending 14 | 12 MW   |

  Rule: Table 4.4 says which schedules carry an obligation

    Background:
      Given the tariff "grid-west" on 2025-06-03

    # Each kind of schedule has an hour to itself. Imported load still needs regulation, as all load does.
    Scenario: Internal schedules and firm exports carry contingency reserve, and firm imports and wheeling do not
      Given the list "resources" has:
        | resource | customer | kind      | node | region | fuel | outside |
        | FAR_GEN  | C02      | generator | FAR  | WEST   | gas  | yes     |
        | FAR_LOAD | C04      | load      | FAR  | WEST   |      | yes     |
      And the list "schedules" has:
        | schedule       | customer | source  | sink     | firm |
        | INTERNAL       | C03      | GAS_1   | LOAD_1   | yes  |
        | FIRM_EXPORT    | C02      | GAS_1   | FAR_LOAD | yes  |
        | FIRM_IMPORT    | C03      | FAR_GEN | LOAD_1   | yes  |
        | OUTSIDE_ONLY   | C04      | FAR_GEN | FAR_LOAD | yes  |
        | WHEELING       | C04      |         |          | yes  |
        | NONFIRM_EXPORT | C02      | GAS_1   |          | no   |
      And the inputs:
        | input            | for            | when     | value  |
        | scheduled_energy | INTERNAL       | at 01:00 | 100 MW |
        | scheduled_energy | FIRM_EXPORT    | at 02:00 | 100 MW |
        | scheduled_energy | FIRM_IMPORT    | at 03:00 | 100 MW |
        | scheduled_energy | OUTSIDE_ONLY   | at 04:00 | 100 MW |
        | scheduled_energy | WHEELING       | at 05:00 | 100 MW |
        | scheduled_energy | NONFIRM_EXPORT | at 06:00 | 100 MW |
      Then the report "obligations" shows:
        | interval_start | customer | product      | obligation |
        | 01:00          | C03      | regulation   | 1.5 MW     |
        | 01:00          | C03      | spinning     | 3.5 MW     |
        | 01:00          | C03      | non_spinning | 3.5 MW     |
        | 02:00          | C02      | spinning     | 3.5 MW     |
        | 02:00          | C02      | non_spinning | 3.5 MW     |
        | 03:00          | C03      | regulation   | 1.5 MW     |

    Scenario: A schedule that runs from a load to a generator stops the run
      Given the list "schedules" has:
        | schedule | customer | source | sink  | firm |
        | REVERSED | C03      | LOAD_1 | GAS_1 | yes  |
      When the day is settled
      Then the run is refused with "A schedule's source is a generator"
      And the run is refused with "A schedule's sink is a load"
