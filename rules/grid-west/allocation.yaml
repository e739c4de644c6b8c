determinants:
  load_rate:
    title: The mean contingency rate of the schedules that serve a load from inside
    source: &table Grid West Module 3b, Reserve Market, Table 4.11
    formula: if(served_from_inside == 0, thermal_rate, internal_reserve / served_from_inside)
  load_carried_inside:
    title: Metered load less its imports, firm or not
    source: *table
    formula: max(0, load_meter - energy(scheduled_load - served_from_inside))
  contingency_obligation:
    title: A customer's contingency obligation, from its meters and firm exports
    source: *table
    formula: >
      sum(load_carried_inside * load_rate where resource.kind == "load", by [resource.customer, resource.region])
      + energy(export_reserve)

methods:
  direct:
    title: Direct
    source: Grid West Module 3c, Settlement & Invoicing, Appendix A
    direct: yes
  load_ratio:
    title: Metered load in the control area
    source: Grid West Module 3c, Settlement & Invoicing, Appendix A
    weight: sum(load_meter, by resource.customer)
  regulation_obligation:
    title: Metered load in the region
    source: *table
    weight: sum(load_meter, by [resource.customer, resource.region])
  spinning_obligation:
    title: Contingency obligation in the region
    source: *table
    weight: contingency_obligation
  non_spinning_obligation:
    title: Contingency obligation and interruptible imports in the region
    source: *table
    weight: contingency_obligation + energy(sum(interruptible_imports, by [resource.customer, resource.region]))
