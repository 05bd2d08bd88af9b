data "rateplan_zuora_product" "edge" {
  sku = "EDGE"
}

output "on_sale_until" {
  value = data.rateplan_zuora_product.edge.effective_end_date
}
