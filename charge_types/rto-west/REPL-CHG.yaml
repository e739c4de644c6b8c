title: Replacement reserve charge
source: RTO West 8.2.2
method: shortness
every: hour
pool: -sum(amount("REPL-PAY")) - sum(later_lines at product = "replacement")
