title: What the three tables of a locational settlement report share
files: sr_dalocsum_*.csv
titled: {date: "Date:"}
dates: month_first
only: {H: D}             # the first column marks comments, headers and data
until: Subaccount ID     # the second section repeats the first by subaccount
