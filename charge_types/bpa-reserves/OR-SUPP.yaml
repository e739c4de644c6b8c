title: Supplemental reserve from BPA
source: BPA Operating Reserves A.1 and B.1.a
method: direct
every: hour
quantity: energy(supplemental_from_bpa)
price: supplemental_rate
