resource "rateplan_zuora_product" "edge" {
  name                 = "Managed Edge"
  description          = "CDN and firewall, run for you"
  sku                  = "EDGE"
  category             = "Base Products"
  effective_start_date = "2026-01-01"
  effective_end_date   = "2036-01-01"

  custom_fields = { Owner__c = "platform" }
}
