data "rateplan_focus_usage" "january" {
  # A folder or a glob works too, such as "exports/**/*.parquet".
  paths    = ["${path.module}/usage.csv"]
  from     = "2026-01-01"
  to       = "2026-01-31"
  filter   = { ChargeCategory = ["Usage"] }
  group_by = ["ServiceName", "Tags.team"]
}

output "billed_by_currency" {
  value = { for total in data.rateplan_focus_usage.january.totals : total.billing_currency => total.billed_cost }
}

output "web_team_requests" {
  value = one([
    for group in data.rateplan_focus_usage.january.groups : group.consumed_quantity
    if group.keys["ServiceName"] == "Edge Requests" && group.keys["Tags.team"] == "web"
  ])
}
