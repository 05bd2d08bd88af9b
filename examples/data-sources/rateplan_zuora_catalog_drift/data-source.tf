resource "rateplan_zuora_product" "storage" {
  name                 = "Storage"
  effective_start_date = "2026-01-01"
  effective_end_date   = "2036-01-01"
}

resource "rateplan_zuora_product_rate_plan" "storage" {
  for_each = toset(["Basic", "Pro"])

  product_id = rateplan_zuora_product.storage.id
  name       = each.key
}

# Inside the check block, this would keep `terraform plan -detailed-exitcode` from ever giving 0.
data "rateplan_zuora_catalog_drift" "storage" {
  product_ids = [rateplan_zuora_product.storage.id]
  managed_ids = concat(
    [rateplan_zuora_product.storage.id],
    values(rateplan_zuora_product_rate_plan.storage)[*].id,
  )
}

# A failed check warns in every plan, and stops none.
check "nothing_unmanaged" {
  assert {
    condition     = !data.rateplan_zuora_catalog_drift.storage.has_drift
    error_message = "Made outside Terraform: ${join(", ", data.rateplan_zuora_catalog_drift.storage.unmanaged[*].full_name)}"
  }
}
