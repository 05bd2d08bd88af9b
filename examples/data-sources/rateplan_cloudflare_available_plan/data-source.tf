data "rateplan_cloudflare_available_plan" "pro" {
  zone_id   = "023e105f4ecef8ad9ca31a8372d0c353"
  legacy_id = "pro"
}

output "pro_resale_price" {
  value = data.rateplan_cloudflare_available_plan.pro.price * 1.25
}
