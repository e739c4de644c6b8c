title: Regulation charge
source: RTO West 5.8.1
method: regulation_share
every: hour
pool: -sum(amount("REG-PAY")) - sum(later_lines at product = "regulation")
