data "rateplan_cloudflare_available_plans" "zone" {
  zone_id = "023e105f4ecef8ad9ca31a8372d0c353"
}

# Enterprise is billed by contract, so its price of 0 says nothing.
output "list_prices" {
  value = {
    for plan in data.rateplan_cloudflare_available_plans.zone.plans :
    plan.name => plan.price if plan.externally_managed != true
  }
}
