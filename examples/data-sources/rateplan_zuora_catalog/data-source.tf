data "rateplan_zuora_catalog" "all" {}

output "price_list" {
  value = flatten([
    for product in data.rateplan_zuora_catalog.all.products : [
      for plan in product.rate_plans : [
        for charge in plan.charges : {
          name = "${product.name} / ${plan.name} / ${charge.name}"
          usd  = try(charge.prices["USD"].price, null)
        }
      ]
    ]
  ])
}
