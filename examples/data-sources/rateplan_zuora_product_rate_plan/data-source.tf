data "rateplan_zuora_product" "edge" {
  sku = "EDGE"
}

data "rateplan_zuora_product_rate_plan" "pro" {
  product_id = data.rateplan_zuora_product.edge.id
  name       = "Pro"
}

output "currencies" {
  value = data.rateplan_zuora_product_rate_plan.pro.active_currencies
}
