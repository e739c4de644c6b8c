# The kinds of settlement run, in order. Each bills the difference from the run before it.
# A scheduled run leaves out meter data that came after its cut-off; a run by hand takes everything.
runs:
  initial:
    title: Initial settlement
    source: Grid West Module 3c, Settlement & Invoicing 7.0, and Settlement Metering 7.0
    on: initial_statement
    meter_cut_off: -2 business days
  final:
    title: Final settlement
    source: Grid West Module 3c, Settlement & Invoicing 7.0, and Settlement Metering 7.0
    on: final_statement
    meter_cut_off: -2 business days
  resettlement:
    title: Resettlement
    description: The paper sets no day for resettlements, so Wednesday is a placeholder.
    source: Grid West Module 3c, Settlement & Invoicing 1.0
    numbered: yes
    changed_days: every Wednesday
    placeholder: yes
    meter_cut_off: -2 business days
