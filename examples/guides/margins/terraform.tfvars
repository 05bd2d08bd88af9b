# The sample file holds this month. Remove the line to check last month.
month = "2026-01"
