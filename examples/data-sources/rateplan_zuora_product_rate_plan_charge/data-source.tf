data "rateplan_zuora_product_rate_plan_charge" "requests" {
  charge_number = "PRPC-00000001"
}

output "usd_price" {
  value = data.rateplan_zuora_product_rate_plan_charge.requests.prices["USD"].price
}
