title: Spinning reserve from BPA
source: BPA Operating Reserves A.1 and B.1.a
method: direct
every: hour
quantity: energy(spinning_from_bpa)
price: spinning_rate
