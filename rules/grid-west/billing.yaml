billing:
  own_fees:
    title: Charges that the operator keeps, and does not pass on
    source: Grid West Module 3c, Settlement & Invoicing 4.1
    value: [GMC-SCHEDULING, GMC-RESERVES, GMC-BALANCING, GMC-ANNUAL]

parameters:
  scheduling_fee:
    title: Grid management charge on scheduled energy
    source: &open Grid West Module 3c, Settlement & Invoicing 4.1, which sets no rates
    value: 0.10 USD/MWh
    placeholder: yes
  reserve_market_fee:
    title: Grid management charge on reserve awarded, for each MW and hour
    source: *open
    value: 0.05 USD/MWh
    placeholder: yes
  balancing_fee:
    title: Grid management charge on metered load
    source: *open
    value: 0.08 USD/MWh
    placeholder: yes
  annual_fee:
    title: Grid management charge on each transmission customer, for a year
    source: *open
    value: 1000 USD
    placeholder: yes
