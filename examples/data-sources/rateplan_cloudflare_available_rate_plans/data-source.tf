data "rateplan_cloudflare_available_rate_plans" "zone" {
  zone_id = "023e105f4ecef8ad9ca31a8372d0c353"
}

output "included_page_rules" {
  value = {
    for plan in data.rateplan_cloudflare_available_rate_plans.zone.rate_plans :
    plan.id => one([for component in plan.components : component.default if component.name == "page_rules"])
    if plan.components != null
  }
}
