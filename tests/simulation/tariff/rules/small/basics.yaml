lists:
  customers: {title: Customers, id: customer, attributes: {name: {type: text}}}

methods:
  direct: {title: Direct, source: Made up, direct: yes}

inputs:
  energy_taken: {title: Energy taken or given, unit: MWh, by: [customer], every: day}
  energy_price: {title: Price, unit: USD/MWh, every: day}

billing:
  invoice_day: {title: Invoices are issued, source: Made up, value: every Monday}
  payment_due: {title: Payment is due, source: Made up, value: 5 business days}
  payout: {title: Payees are paid, source: Made up, value: 1 business day}
  interest_rate: {title: Simple interest of 0.02% a day, source: Made up, value: 7.3%}
  interest_year: {title: Days in a year, source: Made up, value: 365 days}
